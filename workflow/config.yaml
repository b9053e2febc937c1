# Every experiment's parameters and seed, under the name of its rule. A seed is the experiment's
# place in this file. schemas/config.schema.yaml checks it all.
version: 1
output: .  # the folder that receives results/, figures/ and notebooks/
jobs: 2  # how many jobs share a heavy experiment's trials; no result depends on it

calvin_table1: {seed: 1, samples: 100000, steps: [30, 100, 1000, 10000, 100000]}
calvin_samplers:  # the paper names the contract; the parameters are ours
  seed: 2
  model: {spot: 100, rate: 0.1, volatility: 0.3}
  maturity: 1
  steps: [5, 30, 100, 252, 1000, 10000, 100000]
  samples: 400000
  most_steps: 2000000000  # the plain walk takes fewer samples where it would exceed this

chen_huang_table1:
  seed: 3
  model: {spot: 50, rate: 0.1, volatility: 0.4}
  contract: {maturity: 1}
  trials: 10
  wiener: [256, 4096, 65536, 1048576, 16777216]
  euler: [[1625, 40], [10321, 102], [65536, 256], [416128, 645], [2642246, 1625]]  # paths, steps
chen_huang_table2:
  seed: 4
  model: {spot: 50, rate: 0.1, volatility: 0.4}
  contract: {maturity: 1, strike: 50, barrier: 70}
  trials: 10
  wiener: [256, 4096, 65536, 1048576, 16777216]
  euler: [[1625, 40], [10321, 102], [65536, 256], [416128, 645], [2642246, 1625]]
chen_huang_table3:
  seed: 5
  model: {spot: 0.04, speed: 0.2, level: 0.05, volatility: 0.1, rate: 0.05}
  contract: {maturity: 1}
  truncation: 6
  trials: 10
  wiener: [640, 10240, 163840, 2621440]
  euler: [[10321, 102], [65536, 256], [416128, 645], [2642246, 1625]]
chen_huang_rates: {seed: 6, paper_trials: 10}

mcleish_asian_control_variate:
  seed: 7
  strike: 100
  rate: 0.1
  maturity: 0.2
  dates: 50
  volatilities: [0.2, 0.4]
  strike_over_spot: [0.9, 1.0, 1.1]
  samples: 10000
  repeats: 100
mcleish_survivorship:
  seed: 8
  open: 40
  lower: 30
  mean_close: 56.25
  horizon: 1
  volatilities: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8]
  brownian_volatilities: [10, 15, 20, 25, 30]  # ours
  samples: 1000000
