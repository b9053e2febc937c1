source: Abrahamson (2002)
title: "Abrahamson (2002): the one-line sampler"

checks: [abrahamson/extremes]

tables:
  abrahamson/extremes:
    caption: Extremes with and without a given end, ruin, and the range. The parameters are ours.
    columns: {exhibit: Place, quantity: Quantity, value: Ours, exact: Exact}
