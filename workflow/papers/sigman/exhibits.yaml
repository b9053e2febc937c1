title: "Sigman: paths and their uses"

tables:
  sigman/examples:
    caption: Sigman's paths, options and portfolio. Payoffs are not discounted. Our parameters.
    checks: Sigman
  sigman/random_walk:
    caption: The scaled random walk's maximum and end value approach those of Brownian motion.
    checks: Sigman
    hide: [exhibit, steps, erratum]

figures:
  sigman/random_walk: The random walk converges to Brownian motion like one over the root of its steps.
