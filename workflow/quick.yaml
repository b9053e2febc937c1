# Small sizes, laid over config.yaml. The committed results are left alone.
output: build/quick
jobs: 1
calvin_table1: {samples: 10000}
calvin_samplers: {samples: 20000, steps: [5, 30, 100, 252, 1000, 10000], most_steps: 50000000}
chen_huang_table1: &small {wiener: [256, 4096, 65536], euler: [[1625, 40], [10321, 102], [65536, 256]]}
chen_huang_table2: *small
chen_huang_table3: {wiener: [640, 10240, 163840], euler: [[10321, 102], [65536, 256]]}
mcleish_asian_control_variate: {repeats: 10}
mcleish_survivorship: {samples: 50000}
