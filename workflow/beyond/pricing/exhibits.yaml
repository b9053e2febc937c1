title: "Beyond the papers: error bars, paths that reach zero, and Greeks"

words: {OU: Ornstein-Uhlenbeck, stiff: fast-reverting, seasoned: already running}

tables:
  pricing/coverage:
    caption: >-
      How often the library's 95% confidence interval contains the reference price. Each contract is priced by its default
      method with «pricing_coverage.trials:,» seeds, at a fixed size of «pricing_coverage.samples:,» paths. Some are also run until
      they meet a relative tolerance: «pricing_coverage.tolerance:.2%» for the lookbacks and the rebate, and the default for the
      others. The model is geometric Brownian motion unless one is named; workflow/beyond/pricing/cases.py defines each case. The
      target is 93% to 97%, and higher coverage is expected where the error bar allows for a rare event. Every run counts,
      and the last column says how many warned that their error bar was in doubt. ± is one standard error.
    columns:
      case: Contract
      exact: {head: Reference price, digits: 4}
      fixed: {head: Coverage (%) / Fixed size, scale: 100}
      to_tolerance: {head: Coverage (%) / To a tolerance, scale: 100}
      warned: Runs that warned
  pricing/feller:
    caption: >-
      Error against cost for floating lookbacks under a Cox-Ingersoll-Ross process that reaches zero. The model has
      «terms(pricing_feller.model)», and the maturity is «pricing_feller.maturity». Exact steps with thinning are compared with the
      full-truncation Euler scheme, whose budget of random variates is divided between paths and steps as well as a pilot run
      allows. Each row is «pricing_feller.trials» trials, and RMSE is their root mean square error. ± is one standard error.
    sections: [contract, method]
    columns:
      variates: Variates
      paths: Paths
      steps: Steps
      exact: {head: In thousandths / Reference, scale: 1000, digits: 5}
      price: {head: In thousandths / Mean price, scale: 1000}
      rmse: {head: In thousandths / RMSE, scale: 1000}
  pricing/greek_coverage:
    caption: >-
      How often each Greek's 95% confidence interval contains the reference value. Each entry is a percentage of
      «pricing_greek_coverage.trials:,» runs of «pricing_greek_coverage.samples:,» paths, so its standard error is about
      «(95 * 5 / pricing_greek_coverage.trials) ** 0.5:.1f». The target is 92% to 98%. The model is geometric Brownian motion
      unless one is named; workflow/beyond/pricing/cases.py defines each case.
    columns:
      case: Contract
      delta: {head: Delta, scale: 100, errors: false, digits: 2}
      gamma: {head: Gamma, scale: 100, errors: false, digits: 2}
      vega: {head: Vega, scale: 100, errors: false, digits: 2}
      rho: {head: Rho, scale: 100, errors: false, digits: 2}
      theta: {head: Theta, scale: 100, errors: false, digits: 2}
  pricing/near_barrier:
    caption: >-
      Delta and gamma of an up-and-out call near its barrier, in thousandths. The strike is «pricing_near_barrier.strike», the barrier
      «pricing_near_barrier.barrier» and the maturity «pricing_near_barrier.maturity», under geometric Brownian motion with
      «terms(pricing_near_barrier.model)». The barrier is monitored on equally spaced dates, or continuously. Each row uses
      «pricing_near_barrier.samples:,» paths, and the reference values use no simulation. ± is one standard error.
    sections: [watched]
    columns:
      spot: Spot
      delta: {head: Delta / Simulated, scale: 1000}
      exact_delta: {head: Delta / Reference, scale: 1000, digits: 8}
      gamma: {head: Gamma / Simulated, scale: 1000}
      exact_gamma: {head: Gamma / Reference, scale: 1000, digits: 8}
  pricing/greek_noise:
    caption: >-
      Estimators of the gamma of an up-and-out call just below its barrier. The spot is «pricing_greek_noise.spot», the strike
      «pricing_greek_noise.strike» and the maturity «pricing_greek_noise.maturity»; the barrier of «pricing_greek_noise.barrier» is
      monitored on «pricing_greek_noise.dates» dates. The model is geometric Brownian motion with «terms(pricing_greek_noise.model)».
      Finite differences move the spot by h, with common random numbers. Conditioning draws the first step given that the option
      pays. Every row uses «pricing_greek_noise.samples:,» paths, which are independent except in the last row, the library's
      method. ± is one standard error, and the ratio compares it with the last row's.
    columns:
      method: Estimator
      gamma: Gamma
      exact_gamma: {head: Reference, digits: 4}
      noise: {head: Ratio, digits: 2}
  pricing/delta_noise:
    from: pricing/greek_noise
    caption: >-
      Estimators of the delta of an up-and-out call just below its barrier. The spot is «pricing_greek_noise.spot», the strike
      «pricing_greek_noise.strike» and the maturity «pricing_greek_noise.maturity»; the barrier of «pricing_greek_noise.barrier» is
      monitored on «pricing_greek_noise.dates» dates. The model is geometric Brownian motion with «terms(pricing_greek_noise.model)».
      Finite differences move the spot by h, with common random numbers. Conditioning draws the first step given that the option
      pays. Every row uses «pricing_greek_noise.samples:,» paths, which are independent except in the last row, the library's
      method. ± is one standard error.
    columns:
      method: Estimator
      delta: Delta
      exact_delta: {head: Reference, digits: 5}

figures:
  pricing/near_barrier: >-
    Delta and gamma of an up-and-out call as the spot nears the barrier. The strike is «pricing_near_barrier.strike», the barrier
    «pricing_near_barrier.barrier» (dotted) and the maturity «pricing_near_barrier.maturity», under geometric Brownian motion with
    «terms(pricing_near_barrier.model)». Each point uses «pricing_near_barrier.samples:,» paths, and its 95% interval is mostly too
    short to see. Lines join the reference values.
  pricing/feller: >-
    Error against cost for floating lookbacks under a Cox-Ingersoll-Ross process that reaches zero. The model has
    «terms(pricing_feller.model)», and the maturity is «pricing_feller.maturity». The Euler scheme divides each budget between paths
    and steps as well as a pilot run allows. Each point is «pricing_feller.trials» trials, and bars are 95% intervals.
  pricing/coverage: >-
    How often the library's 95% confidence interval contains the reference price. Each point is «pricing_coverage.trials:,» runs,
    either of «pricing_coverage.samples:,» paths or to a tolerance. The model is geometric Brownian motion unless one is named. The
    band is the target, 93% to 97%, and bars are 95% intervals.
