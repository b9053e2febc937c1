title: "Beyond the papers: real and simulated price bars"

words:
  close_to_close: close to close
  parkinson: Parkinson
  garman_klass: Garman-Klass
  mcleish_high: McLeish, high
  mcleish_low: McLeish, low
  rogers_satchell: Rogers-Satchell
  yang_zhang: Yang-Zhang
  high_ratio: ratio of the high
  low_ratio: ratio of the low
  high_product: product of the high
  low_product: product of the low

tables:
  market/estimators:
    caption: >-
      The estimators of a bar's variance, on simulated bars. The mean is over the true variance, and efficiency is against
      close to close, with bias scaled out. The drift is in a bar's standard deviations; with no trades a bar is continuous.
    columns:
      drift: Drift
      trades: Trades
      estimator: Estimator
      mean: Mean / Simulated
      exact_mean: Mean / Exact
      efficiency: Efficiency / Simulated
      exact_efficiency: Efficiency / Exact
  market/jump_fits:
    caption: >-
      Merton's model fitted to each stock's returns from open to close, by maximum likelihood. All terms are for one day. The gain is in
      log likelihood, over a normal law.
    columns:
      ticker: Stock
      volatility: {head: Volatility (%), scale: 100, digits: 3}
      jump_rate: {head: Jumps / A day, digits: 2}
      jump_mean: {head: Jumps / Mean (%), scale: 100, digits: 2}
      jump_volatility: {head: Jumps / Deviation (%), scale: 100, digits: 3}
      gain: {head: Gain, digits: 3}
  market/jumps:
    caption: >-
      The percentage of days that close near their high or their low, over all stocks, and under three models. Near means within a share of
      the day's range. ± is one standard error; the models' own is far smaller.
    columns:
      window: Share of the range
      seen: {head: Seen, scale: 100}
      continuous: {head: Model / No jumps, scale: 100, digits: 3}
      jumps: {head: Model / Fitted jumps, scale: 100, digits: 3}
      trades: {head: Model / Fitted trades, scale: 100, digits: 3}
  market/redekop:
    caption: >-
      Redekop's ratio on daily bars, stock by stock. The shares are percentages; the uniform law puts 2 within 0.01 of an end,
      and none exactly there. The two baselines are geometric Brownian motion seen at a number of trades that is fitted to the
      share at the ends, and rounded to cents. The prices are Quandl's WIKI prices, which are in the public domain.
    columns:
      ticker: Stock
      bars: Bars
      near_ends: {head: Near an end / Seen, scale: 100}
      near_ends_at_trades: {head: Near an end / Trades, scale: 100, digits: 2}
      near_ends_at_ticks: {head: Near an end / Cents, scale: 100, digits: 2}
      at_ends: {head: At an end / Seen, scale: 100}
      at_ends_at_trades: {head: At an end / Trades, scale: 100, digits: 2}
      at_ends_at_ticks: {head: At an end / Cents, scale: 100, digits: 2}
      trades: Fitted trades
  market/redekop_windows:
    caption: >-
      Redekop's ratio near 0 or 1, for several meanings of “near”. The stocks are pooled. The baseline is geometric Brownian
      motion seen at the fitted numbers of trades.
    columns:
      window: Within
      share: {head: Share of bars (%) / Seen, scale: 100}
      uniform: {head: Share of bars (%) / Uniform, scale: 100}
      at_trades: {head: Share of bars (%) / Baseline, scale: 100, digits: 3}
      excess: Seen over uniform
  market/pivot_tests:
    caption: >-
      Kolmogorov-Smirnov tests of each pivot on daily bars. They are against geometric Brownian motion, seen continuously and
      seen at the fitted number of trades.
    columns:
      ticker: Stock
      pivot: Pivot
      ks_distance: {head: Distance from uniform, digits: 2}
      p_value: {head: p-value / Continuous, digits: 2}
      baseline_p_value: {head: p-value / At trades, digits: 2}
  market/volatility:
    caption: >-
      The annual volatility of four stocks by each estimator. Splits inflate the close-to-close and Yang-Zhang values of AAPL
      and MSFT.
    columns: {ticker: Stock, estimator: Estimator, value: Volatility}

figures:
  market/estimators: >-
    Efficiency and bias of the estimators of variance. Drift biases those that use the range upward; few trades bias all that
    use extremes downward.
  market/redekop: >-
    Redekop's ratio on real daily bars. The lines are for geometric Brownian motion (GBM), seen continuously and seen at a
    fitted number of trades. Bars are 95% intervals.
