title: "Beyond the papers: are the error bars honest?"

words: {skip_rule: skip rule, tethered_walk: tethered walk, OU: Ornstein-Uhlenbeck, +sobol: ""}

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

figures:
  pricing/coverage: Coverage of the library's 95% interval. The band is the aim, 93% to 97%, and bars are 95% intervals.
