title: Errata

tables:
  scorecard:
    caption: Every printed number beside ours, and a check of each method for which none is printed.
    hide: [result]
  errata:
    caption: What each misprinted formula gives, beside the right value. docs/errata.md explains each.

figures: {}
