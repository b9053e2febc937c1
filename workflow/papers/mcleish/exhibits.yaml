source: McLeish (2005)
title: "McLeish (2005): variance reduction, barriers and survivors"

words:
  plain: crude
  walk+control+sobol: the library's default
  survival_weight: survival weight

checks:
  - mcleish/score
  - mcleish/asian_efficiency
  - mcleish/importance
  - mcleish/girsanov
  - mcleish/rates
  - mcleish/trinomial
  - mcleish/pivots
  - mcleish/payoffs
  - mcleish/two_barriers

tables:
  mcleish/asian_control_variate:
    caption: >-
      McLeish's Table 4.1: the standard error of an Asian call's price from 10,000 paths. Ours is the mean of many such
      runs, ± its own standard error.
    columns:
      volatility: σ
      moneyness: {head: Moneyness, digits: 3}
      se_crude: {head: Crude, printed: "crude standard error, volatility {volatility}, spot {spot:.2f}"}
      se_control: {head: With the control, printed: "control standard error, volatility {volatility}, spot {spot:.2f}"}
  mcleish/asian_prices:
    from: mcleish/asian_control_variate
    caption: The prices that Table 4.1 leaves out. Efficiency is the crude variance over that with the control.
    columns:
      volatility: Volatility σ
      spot: {head: Spot, digits: 5}
      price: Price
      exact: By quadrature
      efficiency: {head: Efficiency, digits: 3}
  mcleish/score:
    caption: >-
      The derivative of Table 4.1's prices in the rate, by the listing's score function. It is estimated on the crude
      payoff and on the payoff less the control. The exact value is a central difference of the quadrature's price.
    columns:
      volatility: Volatility σ
      spot: {head: Spot, digits: 5}
      method: Payoff
      value: By the score
      exact: {head: Exact, digits: 5}
  mcleish/asian_efficiency:
    caption: >-
      An at-the-money Asian call on 50 dates by each variance reduction. Efficiency is the ratio of variances for equal
      numbers of paths.
    columns:
      volatility: σ
      method: Method
      value: Price
      exact: Exact
      efficiency: Efficiency
  mcleish/importance:
    caption: >-
      Importance sampling of a call struck at 15 on a stock at 10. Our efficiency is exact. The last columns are
      percentiles of what one run of 100,000 paths would estimate it to be.
    columns:
      shift: Shift
      mean: {head: Mean log return, digits: 3}
      efficiency: {head: Efficiency, printed: "efficiency, {shift} mean", digits: 3}
      one_run_5%: {head: One run / 5th, digits: 2}
      one_run_95%: {head: One run / 95th, digits: 2}
  mcleish/girsanov:
    caption: >-
      Girsanov's weight turns Brownian paths of any drift into a mean-reverting rate. The effective share is the sample's
      effective size over its true one. The parameters are ours.
    columns:
      quantity: Quantity
      value: Ours
      exact: {head: Exact, digits: 4}
      effective_share: {head: Effective share, digits: 2}
  mcleish/rates:
    caption: >-
      A call under Brennan-Schwartz rates by each estimator. The rate takes 100 steps. The last price is a closed form for
      a similar model whose rate is Gaussian (Merton's), as an approximate check. The parameters are ours.
    columns:
      correlation: ρ
      method: Estimator
      price: Price
      gaussian_rates: {head: Gaussian rates, digits: 6}
      efficiency: {head: Efficiency, digits: 3}
  mcleish/rates_bias:
    caption: The time-step bias of the call under Brennan-Schwartz rates. It is measured against the finest grid, on the same paths.
    columns: {correlation: Correlation ρ, steps: Steps, bias: Bias}
  mcleish/trinomial:
    caption: The high of an eight-step trinomial tree, against a count of all its paths. The parameters are ours.
    columns: &checks {exhibit: Place, quantity: Quantity, value: Ours, exact: Exact}
  mcleish/pivots:
    caption: >-
      The pivots of the high and the low. Each uniform law has a Kolmogorov-Smirnov test. “Far paths” are those whose
      2H − O − C exceeds one standard deviation; their ratio is rescaled to run from 0 to 1. The parameters are ours.
    columns:
      exhibit: Place
      quantity: Quantity
      value: Ours
      exact: {head: Exact, digits: 5}
      ks_p_value: {head: p, digits: 2}
  mcleish/payoffs:
    caption: >-
      Six payoffs from exact extremes, and two estimators for a barrier. Efficiency is against checking the barrier on an
      exact extreme. The parameters are ours.
    sections: [exhibit]
    columns: {quantity: Option, value: Price, exact: Exact, efficiency: {head: Efficiency, digits: 3}}
  mcleish/two_barriers:
    caption: The joint law of the high, low and close of standard Brownian motion. Each value is found in two ways.
    columns: *checks
  mcleish/subintervals:
    caption: >-
      The chance that the high and the low fall in the same piece. McLeish gives the first as a bound, and both as “around”
      a value. The last column is the largest error in a corridor's probability from drawing each piece's extremes apart.
    columns:
      pieces: Pieces
      drift: Drift
      same_piece: {head: Chance, printed: "chance of one piece, {pieces} pieces", where: drift == 0}
      exact: {head: Exact, digits: 4}
      largest_error: {head: Largest error, digits: 2}
  mcleish/survivorship:
    caption: >-
      McLeish's Figure 5.10: the mean close of funds that start at 40 and stay above 30. He reads the printed values off
      the figure, as round numbers.
    columns:
      volatility: σ
      survivor_mean: {head: Exact close, digits: 5}
      simulated: {head: Mean close, printed: "survivor mean, volatility {volatility}"}
      percent: {head: Return (%), printed: "return of survivors, percent, volatility {volatility}"}
  mcleish/survivorship_brownian:
    caption: >-
      McLeish's Figure 5.11: the mean close of Brownian paths that start at 40 and stay above 30. The volatilities are ours.
    columns: {volatility: Volatility σ, simulated: Simulated, survivor_mean: Exact}
  mcleish/eight_percent:
    caption: >-
      The expected return that would explain portfolio 1's close of 56.625. The first rows read “8%” in three ways. The last
      two solve for the return, by the survivors' mean close and by their mean log return.
    columns:
      reading: Reading
      percent:
        head: Simple return (%)
        printed: expected return, percent, that explains portfolio 1
        where: reading == "the return that gives the close"
        digits: 3
      survivor_mean: {head: Mean close, digits: 5}
      geometric_mean: {head: Close at mean log return, digits: 5}
  mcleish/survivor_drifts:
    caption: >-
      The log drift of the two portfolios of McLeish's Table 5.2, given that they survived. The lower barrier is 30 and the
      upper one 100. Nothing is simulated; the interval is that of an estimate from one year.
    columns:
      portfolio: Portfolio
      volatility: σ
      log_return: {head: Log return, digits: 3}
      barriers: Barriers
      log_drift: {head: Log drift, printed: "drift, portfolio {portfolio}", where: barriers == 2, errors: false, digits: 2}
      interval_low: {head: 95% interval / From, digits: 2}
      interval_high: {head: 95% interval / To, digits: 2}

figures:
  mcleish/asian_control_variate: Standard errors of the Asian call, ours and as printed in Table 4.1.
  mcleish/asian_efficiency: Efficiency of each variance reduction for the Asian call. Bars are 95% intervals.
  mcleish/importance: The efficiency of importance sampling is very sensitive to the shift.
  mcleish/rates: Efficiency of each estimator under stochastic rates, and the bias of the time step. Bars are 95% intervals.
  mcleish/constructions: >-
    McLeish's Figures 5.1 to 5.5 and 5.9, redrawn from his text. A point drawn uniformly under the close's density carries
    both the close and the high.
  mcleish/geometry: >-
    McLeish's Figures 5.6 to 5.8, redrawn from his text. (a) Two European payoffs with the value of an up-and-out call; of
    this figure we know only the title. (b) Given 2H − C the point lies on a line, and given H on a curve. (c) A small
    rectangle of points maps to an interval of highs.
  mcleish/pivots: Histograms of the pivots, each of which should be uniform. Bars are 95% intervals.
  mcleish/range: The range needs the joint law of the extremes. Drawn apart, they put too much mass in both tails.
  mcleish/survivorship: >-
    McLeish's Figure 5.10: the survivors' mean close rises with volatility. That of all funds is held fixed.
  mcleish/survivorship_brownian: >-
    McLeish's Figure 5.11: the Brownian paths that the barrier removes, and the survivors' mean.
