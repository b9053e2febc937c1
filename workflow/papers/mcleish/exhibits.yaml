source: McLeish (2005)
title: "McLeish (2005): variance reduction, barriers and survivors"

words:
  plain: crude
  walk+control+sobol: the library's default
  survival_weight: survival weight
  efficiency, listing mean: efficiency of his program's importance sampling
  chance of one piece, 5 pieces: probability that the high and low share one of 5 subintervals
  chance of one piece, 10 pieces: probability that the high and low share one of 10 subintervals
  expected return, percent, that explains portfolio 1: expected return (%) that explains portfolio 1's close
  return of survivors, percent: survivors' return (%)
  return of all funds, percent: return of all funds (%)
  log return, percent: log return (%)
  survivor mean: survivors' mean close
  control standard error: standard error with the control variate
  listing: program
  listing mean: his program's shift
  text mean: his text's shift
  best mean: the best shift
  crude mean: no shift
  less conditioning: minus conditioning
  far paths: given 2H − O − C > s
  Y over its bound given C: Y divided by its bound f(C)
  exact paths on the clock theta: exact time-changed paths
  a simple return: 8% as a simple return
  a continuous return: 8% compounded continuously
  a log drift: 8% as the drift of the logarithm
  the return that gives the close: solved to match the mean close
  the return that gives the log return: solved to match the geometric mean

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
      McLeish's Table 4.1: the standard error of an Asian call's price, crude and with a geometric control variate. The stock is
      a geometric Brownian motion with volatility σ and rate r = «mcleish_asian_control_variate.rate». The strike is
      K = «mcleish_asian_control_variate.strike», the maturity is T = «mcleish_asian_control_variate.maturity», and the average is of
      the spot S_0 and k = «mcleish_asian_control_variate.dates» later prices. Moneyness is exp(rT) S_0 / K. Each standard error is that
      of «mcleish_asian_control_variate.samples:,» paths, and ours is the mean of «mcleish_asian_control_variate.repeats» such runs.
    columns:
      volatility: σ
      moneyness: {head: Moneyness, digits: 3}
      se_crude: {head: Crude, printed: "crude standard error, volatility {volatility}, spot {spot:.2f}", errors: false, digits: 3}
      se_control:
        head: With the control variate
        printed: "control standard error, volatility {volatility}, spot {spot:.2f}"
        errors: false
        digits: 3
  mcleish/asian_prices:
    from: mcleish/asian_control_variate
    caption: >-
      The prices of the Asian calls in McLeish's Table 4.1, which he does not print. The stock is a geometric Brownian motion with
      rate «mcleish_asian_control_variate.rate». The strike is «mcleish_asian_control_variate.strike», the maturity is
      «mcleish_asian_control_variate.maturity», and the average is of the spot and «mcleish_asian_control_variate.dates» later prices. Each
      price uses «mcleish_asian_control_variate.samples * mcleish_asian_control_variate.repeats:,» paths and a geometric control variate.
      Efficiency is the variance without the control divided by the variance with it.
    columns:
      volatility: Volatility σ
      spot: {head: Spot, digits: 5}
      price: Price
      exact: By quadrature
      efficiency: {head: Efficiency, digits: 3}
  mcleish/score:
    caption: >-
      The derivative of an Asian call's price with respect to the interest rate, by the score function in McLeish's program. The
      calls are those of his Table 4.1: strike «mcleish_asian_control_variate.strike», rate «mcleish_asian_control_variate.rate», maturity
      «mcleish_asian_control_variate.maturity», and an average of the spot and «mcleish_asian_control_variate.dates» later prices. Each estimate
      uses «mcleish_score.samples:,» paths, crude or with the geometric control variate. The exact value is a central difference of
      prices computed by quadrature.
    columns:
      volatility: Volatility σ
      spot: {head: Spot, digits: 5}
      method: Estimator
      value: Estimate
      exact: {head: Exact, digits: 5}
  mcleish/asian_efficiency:
    caption: >-
      An Asian call priced with each of McLeish's variance reductions. The stock is a geometric Brownian motion with volatility σ and
      rate «mcleish_asian_efficiency.rate». The spot and strike are «mcleish_asian_efficiency.strike», the maturity is
      «mcleish_asian_efficiency.maturity», and the average is over «mcleish_asian_efficiency.dates» dates. “Control” subtracts the geometric
      Asian call, and “regression” a fitted multiple of it; “stratified” stratifies the final price; “importance” changes the drift.
      Efficiency is the crude variance divided by the method's, with «mcleish_asian_efficiency.samples:,» paths each.
    columns:
      volatility: σ
      method: Method
      value: Price
      exact: {head: Exact, digits: 6}
      efficiency: Efficiency
  mcleish/importance:
    caption: >-
      McLeish's importance sampling of a European call that is far out of the money. The call has «terms(mcleish_importance.call)». The
      mean log return is shifted as in his program, as in his text, or so as to minimise the variance (“best”). Efficiency
      is the crude variance divided by the method's, and ours is exact. The last two columns are percentiles of its estimate from
      one run of «mcleish_importance.samples:,» paths, over «mcleish_importance.repeats» runs.
    columns:
      shift: Shift
      mean: {head: Mean log return, digits: 3}
      efficiency: {head: Efficiency, printed: "efficiency, {shift} mean", digits: 3}
      one_run_5%: {head: One run / 5%, digits: 2}
      one_run_95%: {head: One run / 95%, digits: 2}
  mcleish/girsanov:
    caption: >-
      The mean of a mean-reverting interest rate, from Brownian paths and Girsanov's weight, McLeish's (5.14). We chose an
      Ornstein-Uhlenbeck rate with «terms(mcleish_girsanov.model)», at time «mcleish_girsanov.horizon». Each row uses
      «mcleish_girsanov.samples:,» paths of «mcleish_girsanov.dates» steps. The last column is the effective sample size of the weights,
      as a share of the number of paths.
    columns:
      quantity: Quantity
      value: Ours
      exact: {head: Exact, digits: 4}
      effective_share: {head: Effective share, digits: 2}
  mcleish/rates:
    caption: >-
      A European call under Brennan-Schwartz interest rates, by each of McLeish's estimators. We chose spot «mcleish_rates.call.spot», strike
      «mcleish_rates.call.strike», volatility «mcleish_rates.call.volatility» and maturity «mcleish_rates.call.maturity». The rate starts at
      «mcleish_rates.call.start», reverts to «mcleish_rates.call.level» at speed «mcleish_rates.call.speed», and has volatility
      «mcleish_rates.call.rate_volatility» and correlation ρ with the stock. The control variate and importance sampling use the constant rate
      «mcleish_rates.call.constant_rate». There are «mcleish_rates.samples:,» paths of «mcleish_rates.dates» steps. Merton's formula, for a similar
      model with Gaussian rates, is an approximate check. Efficiency is the crude variance divided by the estimator's.
    columns:
      correlation: ρ
      method: Estimator
      price: Price
      gaussian_rates: {head: Merton, digits: 6}
      efficiency: {head: Efficiency, digits: 3}
  mcleish/rates_bias:
    caption: >-
      The discretisation bias of a European call under Brennan-Schwartz interest rates. We chose spot «mcleish_rates.call.spot», strike
      «mcleish_rates.call.strike», volatility «mcleish_rates.call.volatility» and maturity «mcleish_rates.call.maturity». The rate starts at
      «mcleish_rates.call.start», reverts to «mcleish_rates.call.level» at speed «mcleish_rates.call.speed», and has volatility
      «mcleish_rates.call.rate_volatility» and correlation ρ with the stock. The bias is the price minus that with
      «mcleish_rates.steps[-1]» Euler steps, on the same «mcleish_rates.samples // 20:,» paths.
    columns: {correlation: Correlation ρ, steps: Steps, bias: Bias}
  mcleish/trinomial:
    caption: >-
      The high H of a trinomial tree given its close C, by McLeish's formulas. The exact values sum over every path. We chose his
      (5.22) with unit steps, θ = «mcleish_trinomial.theta», and p_t = «listed(mcleish_trinomial.step_chances)». Sampled values use
      «mcleish_trinomial.samples:,» draws.
    columns: &checks {exhibit: Place, quantity: Quantity, value: Ours, exact: Exact}
  mcleish/pivots:
    caption: >-
      McLeish's distributional results for the open O, high H, low L and close C. U_H is the probability that a path with the same close
      has a higher high, U_L is its analogue for the low, and Z_H is −(θ/2) ln U_H, where θ is the total variance. Y is f(2H − C), where f is the density of the close.
      Rows with a p-value test that the statistic is uniform on [0, 1] (Kolmogorov-Smirnov). The ratio (C − O) / (2H − O − C) is rescaled from
      [−1, 1], and restricted to paths with 2H − O − C above s, the standard deviation of the close; otherwise it would
      repeat the test above it. We chose volatility «mcleish_pivots.volatility», horizon
      «mcleish_pivots.horizon» and drift «mcleish_pivots.drift», with no drift for Table 5.1 and Problem 3. Problems 2 and 4 have horizon 1, and
      Problem 2 is for standard Brownian motion. Theorem 46 has the squared volatility (1 + t)² (1 + x²), and starts at «mcleish_pivots.start». There are
      «mcleish_pivots.samples:,» paths, or «mcleish_pivots.samples // 10:,» with «mcleish_pivots.dates:,» Milstein steps.
    columns:
      exhibit: Place
      quantity: Quantity
      value: Ours
      exact: {head: Exact, digits: 5}
      ks_p_value: {head: p, digits: 2}
  mcleish/payoffs:
    caption: >-
      McLeish's six payoffs priced from exactly sampled extremes, and his two estimators for a barrier option. We chose a geometric
      Brownian motion with «terms(mcleish_payoffs.model)», maturity «mcleish_payoffs.maturity», strike «mcleish_payoffs.strike», and a
      barrier at «mcleish_payoffs.barrier» (at «mcleish_payoffs.lower» for the down-and-out call). Each price uses «mcleish_payoffs.samples:,» paths.
      “Survival weight” multiplies the payoff by the probability of missing the barrier, and “reflection” subtracts the payoff's mirror image.
      Efficiency is the variance with a sampled extreme divided by the estimator's.
    sections: [exhibit]
    columns: {quantity: Option, value: Price, exact: Exact, efficiency: {head: Efficiency, digits: 3}}
  mcleish/two_barriers:
    caption: >-
      The joint distribution of the high H, low L and close C of standard Brownian motion on [0, 1]. Values with a standard error come
      from «mcleish_two_barriers.samples:,» exact draws. The others compare two of McLeish's formulas by quadrature. F is the distribution
      function of L, given H and C.
    columns: *checks
  mcleish/subintervals:
    caption: >-
      The probability that the high and the low of Brownian motion fall in the same subinterval. The volatility is 1, and [0, 1] is cut into n
      equal subintervals. Ours is from «mcleish_subintervals.samples:,» exact paths. McLeish gives his first value as an approximate
      bound for any drift. The last column is the largest error in the probability of staying between two barriers, each 0.1 to 1.5 from the start,
      if each subinterval's high and low are drawn independently.
    columns:
      pieces: n
      drift: Drift
      same_piece: {head: Probability, printed: "chance of one piece, {pieces} pieces", where: drift == 0}
      exact: {head: Exact, digits: 3}
      largest_error: {head: Largest error, digits: 2}
  mcleish/survivorship:
    caption: >-
      The mean close of surviving funds, as in McLeish's Figure 5.10. Funds follow geometric Brownian motion with volatility σ from
      «mcleish_survivorship.open», and survive if they stay above «mcleish_survivorship.lower» until time «mcleish_survivorship.horizon». The mean close
      of all funds is held at «mcleish_survivorship.mean_close». Ours is from «mcleish_survivorship.samples:,» paths. The printed values are
      round numbers in his text, which we read to the nearest ten and compare with the exact value.
    columns:
      volatility: σ
      survivor_mean: {head: Exact mean, digits: 4}
      simulated: {head: Mean close, printed: "survivor mean, volatility {volatility}"}
      percent: {head: Return (%), printed: "return of survivors, percent, volatility {volatility}", errors: false, digits: 3}
  mcleish/survivorship_brownian:
    caption: >-
      The mean close of surviving Brownian paths, as in McLeish's Figure 5.11. Paths start at «mcleish_survivorship.open», and survive if
      they stay above «mcleish_survivorship.lower» until time «mcleish_survivorship.horizon». We chose the volatilities, and hold the mean close of all
      paths at «mcleish_survivorship.mean_close». Each simulation uses «mcleish_survivorship.samples:,» paths.
    columns: {volatility: Volatility σ, simulated: Simulated, survivor_mean: Exact}
  mcleish/falling_mean:
    caption: >-
      The survivors' mean close can rise while the mean close of all funds falls. McLeish states this without an example, so we chose
      the falling means. Funds follow geometric Brownian motion from «mcleish_falling_mean.open», and survive if they stay above
      «mcleish_falling_mean.lower» until time «mcleish_falling_mean.horizon». Each simulation uses «mcleish_falling_mean.samples:,» paths.
    columns:
      volatility: Volatility σ
      mean_close: Mean close of all funds
      survival: {head: Probability of survival, digits: 3}
      survivor_mean: {head: Survivors' mean close / Exact, digits: 5}
      simulated: Survivors' mean close / Simulated
  mcleish/eight_percent:
    caption: >-
      Which expected return explains the close of McLeish's portfolio 1. The fund follows geometric Brownian motion with volatility
      «mcleish_survivors.volatilities[0]» from «mcleish_survivors.open», stays above «mcleish_survivors.lower» for a year, and closes at
      «mcleish_survivors.closes[0]». He says that with an expected return of around «mcleish_survivors.expected_return:.0%», the survivors' mean close
      is very near that. The first three rows try three meanings of his percentage. The last two find the return at which the survivors' mean close,
      or their geometric mean close, equals «mcleish_survivors.closes[0]». The return shown is the simple return expected of all funds. Every value is exact.
    columns:
      reading: Choice of return
      percent:
        head: Expected return (%)
        printed: expected return, percent, that explains portfolio 1
        where: reading == "the return that gives the close"
        digits: 3
      survivor_mean: {head: Survivors' close / Mean, digits: 5}
      geometric_mean: {head: Survivors' close / Geometric mean, digits: 5}
  mcleish/survivor_drifts:
    caption: >-
      The drift of the logarithm of McLeish's two portfolios, estimated given that they survived. Both start at «mcleish_survivors.open». After a year
      they close at «listed(mcleish_survivors.closes)», and their volatilities are «listed(mcleish_survivors.volatilities)». With one barrier they had to stay
      above «mcleish_survivors.lower»; with two, also below «mcleish_survivors.upper». The estimate is the drift at which the survivors' mean log return equals
      the observed one (erratum M16). He prints the drift 0 beside 0.3, so we read it to one decimal.
      Nothing is simulated: the confidence interval is wide because there is only one year of data.
    columns:
      portfolio: Fund
      log_return: {head: Log return, digits: 3}
      barriers: Barriers
      log_drift: {head: Drift, printed: "drift, portfolio {portfolio}", where: barriers == 2, errors: false, digits: 2}
      interval_low: {head: 95% interval / From, digits: 2}
      interval_high: {head: 95% interval / To, digits: 2}
  mcleish/pooled_drift:
    caption: >-
      The drift of the logarithm, estimated from many surviving funds together. Funds follow geometric Brownian motion from
      «mcleish_survivorship.open», with that drift equal to «mcleish_survivorship.log_drift» and volatility «mcleish_survivorship.volatility». They survive if they
      stay above «mcleish_survivorship.lower» until time «mcleish_survivorship.horizon». Each row is from «mcleish_survivorship.repeats:,» independent samples of
      survivors. The naive estimate is their mean log return a year, and the pooled one maximises the likelihood given survival. Coverage is the share of the
      95% likelihood-ratio intervals that hold the true drift. This experiment is ours.
    columns:
      funds: Survivors
      naive: Mean estimate / Naive
      pooled: Mean estimate / Pooled
      coverage: 95% interval / Coverage
      median_width: {head: 95% interval / Median width, digits: 2}

figures:
  mcleish/asian_control_variate: >-
    The standard error of an Asian call's price, ours and as printed in McLeish's Table 4.1. The strike is K = «mcleish_asian_control_variate.strike», the rate is
    r = «mcleish_asian_control_variate.rate», the maturity is T = «mcleish_asian_control_variate.maturity», and the average is of the spot and
    «mcleish_asian_control_variate.dates» later prices. Each standard error is that of «mcleish_asian_control_variate.samples:,» paths, crude or with a geometric
    control variate.
  mcleish/asian_efficiency: >-
    The efficiency of each variance reduction for an Asian call. Efficiency is the crude variance divided by the method's, with
    «mcleish_asian_efficiency.samples:,» paths each. The spot and strike are «mcleish_asian_efficiency.strike», the rate is «mcleish_asian_efficiency.rate», the
    maturity is «mcleish_asian_efficiency.maturity», and the average is over «mcleish_asian_efficiency.dates» dates. Bars are 95% intervals.
  mcleish/importance: >-
    The efficiency of importance sampling is very sensitive to the shift of the mean. The European call has «terms(mcleish_importance.call)».
    Efficiency is the crude variance divided by the method's. McLeish's text and his program use different shifts.
  mcleish/rates: >-
    A European call under Brennan-Schwartz interest rates: each estimator's efficiency, and the discretisation bias. We chose spot «mcleish_rates.call.spot», strike
    «mcleish_rates.call.strike», volatility «mcleish_rates.call.volatility» and maturity «mcleish_rates.call.maturity». The rate starts at
    «mcleish_rates.call.start», reverts to «mcleish_rates.call.level» at speed «mcleish_rates.call.speed», and has volatility
    «mcleish_rates.call.rate_volatility» and correlation ρ with the stock. Efficiency is the crude variance divided by the estimator's, at
    «mcleish_rates.dates» steps. The finest grid has «mcleish_rates.steps[-1]» steps. Bars are 95% intervals.
  mcleish/constructions: >-
    McLeish's Figures 5.1 to 5.5 and 5.9, redrawn from his text. A point drawn uniformly under the density of the close determines
    both the close C and the high H. The sketches are schematic, and we have not seen the originals.
  mcleish/geometry: >-
    McLeish's Figures 5.6 to 5.8, redrawn from his text. H is the high and C the close. (a) Two European payoffs that have the value of an up-and-out
    call; of this figure we know only the title. (b) A point under the density of the close lies on a line given 2H − C, and on a curve given H. (c) A small
    rectangle of points maps to an interval of highs. The sketches are schematic, and we have not seen the originals.
  mcleish/pivots: >-
    Histograms of nine statistics that McLeish shows to be uniform. O, H, L and C are the open, high, low and close. U_H is the probability that a path with the same
    close has a higher high, U_L is its analogue for the low, and Y is f(2H − C), where f is the density of the close. The ratio (C − O) / (2H − O − C) is rescaled from [−1, 1]. Over
    all paths it would repeat the panel before it, so it is shown where 2H − O − C exceeds s, the standard deviation of the close. We chose volatility «mcleish_pivots.volatility», horizon «mcleish_pivots.horizon»
    and drift «mcleish_pivots.drift», with no drift for Table 5.1 and Problem 3. Theorem 46 is for a diffusion with the squared volatility (1 + t)² (1 + x²). There are
    «mcleish_pivots.samples:,» paths, or «mcleish_pivots.samples // 10:,» with «mcleish_pivots.dates:,» Milstein steps. Bars are 95% intervals.
  mcleish/range: >-
    The density of the range of standard Brownian motion on [0, 1]. If the high and the low are drawn independently given the close, both tails are too
    heavy. Each histogram has «mcleish_two_barriers.samples:,» draws.
  mcleish/survivorship: >-
    McLeish's Figure 5.10, redrawn from his text: the survivors' mean close rises with volatility. Funds follow geometric Brownian motion from
    «mcleish_survivorship.open», and survive if they stay above «mcleish_survivorship.lower» until time «mcleish_survivorship.horizon». The mean close of all funds is
    held at «mcleish_survivorship.mean_close». Each point uses «mcleish_survivorship.samples:,» paths. We have not seen the original.
  mcleish/survivorship_brownian: >-
    McLeish's Figure 5.11, redrawn from his text: the Brownian paths that a barrier removes, and the survivors' mean close. Paths start at
    «mcleish_survivorship.open», and survive if they stay above «mcleish_survivorship.lower» until time «mcleish_survivorship.horizon». We chose the volatilities, and hold
    the mean close of all paths at «mcleish_survivorship.mean_close». We have not seen the original.
  mcleish/falling_mean: >-
    The survivors' mean close can rise while the mean close of all funds falls. Funds follow geometric Brownian motion from «mcleish_falling_mean.open», and survive if
    they stay above «mcleish_falling_mean.lower» until time «mcleish_falling_mean.horizon». We lower the mean of all funds from «mcleish_falling_mean.closes[0]» to
    «mcleish_falling_mean.closes[-1]» as the volatility grows. Fewer funds then survive (right), and those that do have closed higher (left). Each simulated point uses
    «mcleish_falling_mean.samples:,» paths.
