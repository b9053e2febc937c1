# Small sizes, laid over config.yaml. The committed results are left alone.
output: build/quick
notebooks: false
jobs: 1
calvin_table1: {samples: 10000, large_samples: 200000, larger_samples: []}
calvin_samplers: {samples: 20000, steps: [5, 30, 100, 252, 1000, 10000], most_steps: 50000000}
chen_huang_table1: &small {wiener: [256, 4096, 65536], euler: [[1625, 40], [10321, 102], [65536, 256]]}
chen_huang_table2: *small
chen_huang_table3: {wiener: [640, 10240, 163840], euler: [[10321, 102], [65536, 256]]}
mcleish_asian_control_variate: {repeats: 10}
chen_huang_as_printed: {samples: 20000}
chen_huang_misprints: {samples: 50000}
mcleish_score: {samples: 10000}
mcleish_survivorship: {samples: 50000, repeats: 30}
mcleish_asian_efficiency: {samples: 10000}
mcleish_importance: {repeats: 30}
mcleish_survivors: {samples: 50000}
mcleish_subintervals: {samples: 30000}
mcleish_falling_mean: {samples: 50000}
mcleish_girsanov: {samples: 5000}
mcleish_rates: {samples: 10000}
mcleish_pivots: {samples: 20000}
mcleish_payoffs: {samples: 100000}
mcleish_two_barriers: {samples: 100000}
chen_huang_truncation: {truncations: [0.25, 1, 3], samples: 40000}
sigman_examples: {samples: 50000}
sigman_random_walk: {samples: 2000}
abrahamson_extremes: {samples: 50000}
errata: {samples: 50000}
pricing_coverage: {trials: 20}
pricing_feller: {budgets: [65536, 262144], trials: 5, samples: 5000}
pricing_greek_coverage: {trials: 4}
pricing_near_barrier: {spots: [115, 119], dates: 9, samples: 4096}
pricing_greek_noise: {dates: 9, samples: 32768}
market_estimators: {samples: 20000}
market_jumps: {samples: 5000}
methods_benchmark: {budgets: [32768, 131072], trials: 4, pilot: 524288}
methods_levels: {trials: 10}
