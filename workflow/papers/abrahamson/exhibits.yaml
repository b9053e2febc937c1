title: "Abrahamson (2002): the one-line sampler"

tables:
  abrahamson/extremes:
    caption: Extremes with and without a given end, ruin, and the range. Our parameters.
    checks: Abrahamson (2002)

figures: {}
