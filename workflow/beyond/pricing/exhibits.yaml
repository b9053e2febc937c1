title: "Beyond the papers: error bars, and paths that reach zero"

words: {skip_rule: skip rule, tethered_walk: tethered walk, exact_steps: exact steps, OU: Ornstein-Uhlenbeck, +sobol: ""}

tables:
  pricing/coverage:
    caption: >-
      How often the library's 95% interval covers the reference price. Each family of contract and each default method is
      run at a fixed size, and three also to a tolerance. All use Sobol points. The aim is 93% to 97%.
    columns:
      case: Contract
      method: Method
      exact: {head: Reference price, digits: 4}
      fixed: {head: Covered (%) / Fixed size, scale: 100}
      to_tolerance: {head: Covered (%) / To a tolerance, scale: 100}
  pricing/feller:
    caption: >-
      Error against cost for floating lookbacks under a CIR process that violates Feller's condition: exact steps with
      thinning, and the full-truncation Euler scheme with its best split of the budget. ± is one standard error.
    columns:
      contract: Contract
      method: Method
      variates: Variates
      paths: Paths
      steps: Steps
      exact: {head: Reference, digits: 4}
      price: Mean price
      rmse: Root mean square error

figures:
  pricing/feller: >-
    Error against cost for lookbacks under a CIR process that reaches zero. Euler's scheme has its best split of each budget
    between steps and paths. Bars are 95% intervals.
  pricing/coverage: Coverage of the library's 95% interval. The band is the aim, 93% to 97%, and bars are 95% intervals.
