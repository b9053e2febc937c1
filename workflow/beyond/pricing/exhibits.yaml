title: "Beyond the papers: are the error bars honest?"

tables:
  pricing/coverage:
    caption: >-
      How often the 95% interval of `price` covers the reference price, for each family and default
      method, at a fixed sample size and when run to a tolerance. The aim is 0.93 to 0.97.

figures:
  pricing/coverage: Coverage of the 95% interval. The band is the aim, 93% to 97%.
