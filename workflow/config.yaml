# Every experiment's parameters and seed, under the name of its rule. Seeds simply count up.
# schemas/config.schema.yaml checks it all.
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
mcleish_asian_efficiency: {seed: 9, strike: 100, rate: 0.1, maturity: 0.2, dates: 50, volatilities: [0.2, 0.4], samples: 200000}
mcleish_importance:
  seed: 10
  call: {spot: 10, strike: 15, rate: 0.05, volatility: 0.2, maturity: 0.25}
  samples: 100000  # the listing states no size
  repeats: 200
mcleish_survivors: {seed: 11, open: 40, lower: 30, upper: 100, closes: [56.625, 56.25], volatilities: [0.5, 0.2], expected_return: 0.08, samples: 1000000}
mcleish_subintervals: {seed: 12, pieces: [5, 10], drifts: [0, 1, 3], samples: 300000}

# From here on the sources give no parameters, and these are ours.
mcleish_girsanov:
  seed: 13
  model: {spot: 0.04, speed: 0.5, level: 0.06, volatility: 0.02}
  horizon: 1
  dates: 100
  drifts: [-0.01, 0, 0.01, 0.02]
  samples: 50000
mcleish_rates:
  seed: 14
  call: {spot: 100, strike: 100, volatility: 0.2, maturity: 1, start: 0.05, speed: 0.5, level: 0.05, rate_volatility: 0.3, constant_rate: 0.05}
  correlations: [-0.5, 0, 0.5]
  dates: 100
  steps: [2, 5, 10, 25, 100, 400]  # for the bias; each divides the last
  samples: 200000
mcleish_trinomial: {seed: 15, theta: 0.3, step_chances: [0.3, 0.5, 0.2, 0.4, 0.25, 0.45, 0.35, 0.1], samples: 200000}
mcleish_pivots: {seed: 16, spot: 50, start: 0.5, drift: 0.3, volatility: 0.7, horizon: 1.5, dates: 2000, samples: 200000}
mcleish_payoffs:
  seed: 17
  model: {spot: 100, rate: 0.05, volatility: 0.2}
  strike: 100
  barrier: 120
  lower: 90
  maturity: 1
  samples: 4000000
mcleish_two_barriers: {seed: 18, samples: 2000000}
chen_huang_truncation: {seed: 19, truncations: [0.25, 0.5, 1, 1.5, 2, 3, 4, 5], samples: 4000000}
sigman_examples:
  seed: 20
  stock: {spot: 100, log_drift: 0.03, volatility: 0.2}
  times: [0.1, 0.35, 1.2, 2.5]
  horizon: 1
  strike: 100
  dates: 50
  barrier: 120
  checks: [0.25, 0.5, 0.75]
  log_drifts: [0.05, 0.08, 0.02]
  volatilities: [0.2, 0.3, 0.15]
  gain: 1.1
  correlations: [0, 0.5]
  correlation: [[1, 0.5, -0.3], [0.5, 1, 0.2], [-0.3, 0.2, 1]]
  samples: 1000000
sigman_random_walk: {seed: 21, steps: [4, 16, 64, 256, 1024, 4096], samples: 40000}
abrahamson_extremes: {seed: 22, drift: 0.1, volatility: 0.5, horizon: 2, close: 0.3, barrier: 0.8, samples: 1000000}
errata: {seed: 23, samples: 1000000}

# Beyond the papers.
pricing_coverage: {seed: 24, trials: 1000, samples: 4096, tolerance: 0.0003}
market_estimators: {seed: 25, samples: 1000000, drifts: [0, 0.5, 1], trades: [10, 100, 1000]}
market_redekop: {seed: 26, tickers: [AAPL, GOOG, IBM, MSFT], near: 0.01, tick: 0.01}
