title: "Calvin (2001): the minimum of a Gaussian walk"

tables:
  calvin/table1:
    caption: >-
      Calvin's Table 1: Gaussian variates a draw, over 100,000 replications. The recounted columns
      add three for an end value that is already the last grid point.
  calvin/samplers:
    caption: >-
      A floating lookback call (spot 100, rate 0.1, volatility 0.3, one year) by each sampler, with
      the variates a draw, the variance of one payoff and Spitzer's exact price.

figures:
  calvin/table1: The count of Gaussian variates levels off as the number of dates grows.
  calvin/cost: >-
    Cost and variance of each sampler. Calvin's weight has infinite variance under a uniform theta,
    so that sample variance and its error bars are erratic.
  calvin/prices: Every sampler's lookback price against Spitzer's exact value.
