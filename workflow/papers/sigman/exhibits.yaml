source: Sigman
title: "Sigman: paths and their uses"

checks: [sigman/examples, sigman/random_walk]

tables:
  sigman/examples:
    caption: Sigman's paths, options and portfolio. Payoffs are not discounted. The parameters are ours.
    columns: {exhibit: Place, quantity: Quantity, value: Ours, exact: Exact}
  sigman/random_walk:
    caption: >-
      The scaled random walk approaches Brownian motion. The last column is the Kolmogorov distance of its end value from
      the normal law.
    columns:
      steps: Steps k
      value: Chance that the maximum exceeds 1 / Simulated
      exact: {head: Chance that the maximum exceeds 1 / Exact, digits: 4}
      brownian: Chance that the maximum exceeds 1 / In the limit
      distance_to_normal: {head: Distance, digits: 3}

figures:
  sigman/random_walk: The random walk converges to Brownian motion like one over the root of its steps.
