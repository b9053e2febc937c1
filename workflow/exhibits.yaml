# The tables and figures, in reading order, with their captions. In a table, the column `std_error`
# belongs to the column before it and `x_se` to x. `checks` sends a table's rows to the scorecard,
# under that source; `hide` leaves columns out of the typeset table.
sections:
  calvin: "Calvin (2001): the minimum of a Gaussian walk"
  chen_huang: "Chen and Huang (2009): extremes of a diffusion"
  mcleish: "McLeish (2005): variance reduction, barriers and survivors"
  sigman: "Sigman: paths and their uses"
  abrahamson: "Abrahamson (2002): the one-line sampler"
  pricing: "Beyond the papers: are the error bars honest?"
  market: "Beyond the papers: real and simulated price bars"
  errata: Errata

tables:
  scorecard:
    caption: Every printed number beside ours, and a check of each method for which none is printed.
    hide: [result]
  calvin/table1:
    caption: >-
      Calvin's Table 1: Gaussian variates a draw, over 100,000 replications. The recounted columns
      add three for an end value that is already the last grid point.
  calvin/samplers:
    caption: >-
      A floating lookback call (spot 100, rate 0.1, volatility 0.3, one year) by each sampler, with
      the variates a draw, the variance of one payoff and Spitzer's exact price.
  chen_huang/table1:
    caption: "Chen and Huang's Table 1: a lookback put under GBM. The RMSE is against the exact price."
    hide: [variates]
  chen_huang/table2:
    caption: "Chen and Huang's Table 2: an up-and-in call under GBM."
    hide: [variates]
  chen_huang/table3:
    caption: "Chen and Huang's Table 3: a lookback put under Ornstein-Uhlenbeck. The exact price is a PDE's."
    hide: [variates]
  chen_huang/rates:
    caption: The mean factor by which the RMSE falls when the budget grows sixteenfold, and its limit.
    hide: [paper_error]
  chen_huang/truncation:
    caption: >-
      Theorem 3: the bias of Table 3's price when phi is truncated at U, simulated (value) and from
      a Feynman-Kac equation (exact).
    checks: Chen and Huang (2009)
    hide: [exhibit, quantity]
  mcleish/asian_control_variate:
    caption: >-
      McLeish's Table 4.1: standard errors of an Asian call from 10,000 paths, crude and with the
      geometric control, and the prices that he leaves out.
    hide: [repeats]
  mcleish/survivorship:
    caption: "McLeish's Figure 5.10: the mean close of GBM funds from 40 that stay above 30."
  mcleish/survivorship_brownian:
    caption: "McLeish's Figure 5.11: the same for Brownian motion, at volatilities that we chose."
  mcleish/eight_percent:
    caption: The mean close of portfolio 1's surviving peers, under each reading of "8%". Its own close is 56.625.
  mcleish/survivor_drifts:
    caption: The log drift of the two portfolios of Table 5.2, given their survival, with exact 95% intervals.
  mcleish/asian_efficiency:
    caption: >-
      An at-the-money Asian call on 50 dates by each variance reduction. Efficiency is the ratio of
      variances for equal numbers of paths. The last method is this library's default.
    checks: McLeish (2005)
    hide: [exhibit, quantity, erratum]
  mcleish/importance:
    caption: >-
      A call struck at 15 on a stock at 10, under each mean log return. The efficiency is exact; the
      last columns bound what one run of 100,000 paths would estimate it to be.
    checks: McLeish (2005)
    hide: [exhibit, erratum]
  mcleish/girsanov:
    caption: Girsanov's weight turns Brownian paths of any drift into a mean-reverting rate. Our parameters.
    checks: McLeish (2005)
    hide: [exhibit, erratum]
  mcleish/rates:
    caption: >-
      A call under Brennan-Schwartz rates by each estimator, at 100 steps. Merton's formula for
      Gaussian rates is an approximate check. Our parameters.
    checks: McLeish (2005)
    hide: [exhibit, quantity, value, exact, erratum]
  mcleish/rates_bias:
    caption: The time-step bias of that price, against the finest grid on the same paths.
  mcleish/trinomial:
    caption: The high of an eight-step trinomial tree, against all of its paths. Our parameters.
    checks: McLeish (2005)
  mcleish/pivots:
    caption: The pivots of the high and the low, with a Kolmogorov-Smirnov test of each uniform law. Our parameters.
    checks: McLeish (2005)
  mcleish/payoffs:
    caption: >-
      The six payoffs from exact extremes, and the two barrier estimators with their efficiency
      against the indicator of a hit. Our parameters.
    checks: McLeish (2005)
  mcleish/two_barriers:
    caption: The joint law of the high, low and close of standard Brownian motion.
    checks: McLeish (2005)
  mcleish/subintervals:
    caption: >-
      The chance that the high and the low fall in the same piece, and the largest error in a
      corridor's probability from drawing each piece's high and low apart.
  sigman/examples:
    caption: Sigman's paths, options and portfolio. Payoffs are not discounted. Our parameters.
    checks: Sigman
  sigman/random_walk:
    caption: The scaled random walk's maximum and end value approach those of Brownian motion.
    checks: Sigman
    hide: [exhibit, steps, erratum]
  abrahamson/extremes:
    caption: Extremes with and without a given end, ruin, and the range. Our parameters.
    checks: Abrahamson (2002)
  pricing/coverage:
    caption: >-
      How often the 95% interval of `price` covers the reference price, for each family and default
      method, at a fixed sample size and when run to a tolerance. The aim is 0.93 to 0.97.
  market/estimators:
    caption: >-
      Each estimator's mean over the true variance, and its efficiency against close-to-close (bias scaled out), on
      simulated bars. The drift is in a bar's standard deviations; no trades means continuous.
  market/redekop:
    caption: >-
      Redekop's ratio on daily bars: the share within 0.01 of 0 or 1 (the uniform law gives 0.02),
      and the share exactly there, with two baselines under GBM. Prices: Quandl WIKI, public domain.
  market/pivot_tests:
    caption: Kolmogorov-Smirnov tests of each pivot on those bars, against GBM and against GBM seen at trades.
  market/volatility:
    caption: The annual volatility of those bars. Splits inflate AAPL's and MSFT's close-to-close and Yang-Zhang.
  errata:
    caption: What each misprinted formula gives, beside the right value. docs/errata.md explains each.

figures:  # error bars are 95% intervals
  calvin/table1: The count of Gaussian variates levels off as the number of dates grows.
  calvin/cost: >-
    Cost and variance of each sampler. Calvin's weight has infinite variance under a uniform theta,
    so that sample variance and its error bars are erratic.
  calvin/prices: Every sampler's lookback price against Spitzer's exact value.
  chen_huang/rmse: >-
    Error against cost. The exact estimator's falls as cost to the power -1/2, the Euler scheme's as
    cost to the power -1/6. Printed values are drawn at our cost for the same row.
  chen_huang/truncation: The truncation error falls like exp(-U^2 / 2), as Theorem 3 allows.
  mcleish/asian_control_variate: Standard errors of the Asian call, ours and printed.
  mcleish/survivorship: "Figure 5.10: survivors' mean close rises with volatility, though all funds' does not."
  mcleish/survivorship_brownian: "Figure 5.11: the Brownian paths that the barrier removes, and the survivors' mean."
  mcleish/asian_efficiency: Efficiency of each variance reduction for the Asian call.
  mcleish/importance: The efficiency of importance sampling is very sensitive to the shift.
  mcleish/rates: Efficiency of each estimator under stochastic rates, and the bias of the time step.
  mcleish/constructions: >-
    The geometric constructions of Figures 5.1 to 5.5 and 5.9, redrawn. A point drawn uniformly under
    the close's density carries both the close and the high.
  mcleish/pivots: Histograms of the pivots, each of which should be uniform.
  mcleish/range: The range needs the joint law; independent extremes put too much mass in both tails.
  sigman/random_walk: The random walk converges to Brownian motion like one over the root of its steps.
  pricing/coverage: Coverage of the 95% interval. The band is the aim, 93% to 97%.
  market/estimators: Drift biases the estimators that use the range upward; few trades bias all that use extremes downward.
  market/redekop: Redekop's ratio on real bars, against the uniform law and against GBM seen at finitely many trades.
