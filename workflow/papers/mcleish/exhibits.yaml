title: "McLeish (2005): variance reduction, barriers and survivors"

tables:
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

figures:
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
