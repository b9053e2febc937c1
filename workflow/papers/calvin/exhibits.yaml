source: Calvin (2001)
title: "Calvin (2001): the minimum of a Gaussian walk"

words:
  walk: plain walk
  calvin: Calvin's
  calvin_arcsine: Calvin's, arcsine θ
  skip_rule: skip rule
  stick_breaking: stick-breaking
  mean variates: mean count of variates
  sd variates: standard deviation of the count

tables:
  calvin/table1:
    caption: >-
      Calvin's Table 1: the Gaussian variates that one draw takes. Each side has 100,000 replications,
      and ± is our standard error.
    columns:
      steps: Dates m
      mean_variates: {head: Mean, printed: "mean variates, m = {steps}"}
      sd_variates: {head: Standard deviation, printed: "sd variates, m = {steps}"}
  calvin/readings:
    from: calvin/table1
    caption: >-
      Calvin's Table 1 under two other ways of counting. The first draws the end value again when it is
      already the last date. The second lets the steps run on past the last date (remark C4).
    columns:
      steps: Dates m
      mean_recounted: End value drawn again / Mean
      sd_recounted: End value drawn again / Standard deviation
      mean_overrun: Steps run on / Mean
      sd_overrun: Steps run on / Standard deviation
  calvin/samplers:
    caption: >-
      A floating lookback call by each sampler. The spot is 100, the rate 0.1, the volatility 0.3 and the
      maturity one year; the exact price is by Spitzer's identity.
    columns:
      steps: Dates m
      method: Sampler
      variates: Variates a draw
      variance: Variance of one payoff
      price: Price
      exact: Exact

figures:
  calvin/constructions: >-
    Calvin's Figures 1 to 3, redrawn from his text. (a) The path is lifted until its minimum is zero. (b) From
    there, dates are drawn until one exceeds twice the lowest, b; then they are skipped until the path is back at b.
    (c) If that is after time 1, the end value lies on a Bessel bridge.
  calvin/table1: The count of Gaussian variates levels off as the number of dates grows.
  calvin/cost: >-
    Cost and variance of each sampler. Calvin's weight has infinite variance under a uniform θ, so that sample
    variance and its 95% intervals are erratic.
  calvin/prices: Every sampler's lookback price against Spitzer's exact value. Bars are 95% intervals.
