# The tables and figures, in reading order, with their captions. In a table, the column `std_error`
# belongs to the column before it and `x_se` to x. `checks` sends a table's rows to the scorecard,
# under that source; `hide` leaves columns out of the typeset table.
tables:
  scorecard:
    caption: Every printed number beside ours, and a check of each method for which none is printed.
  calvin/table1:
    caption: >-
      Calvin's Table 1: Gaussian variates a draw, over 100,000 replications. The recounted columns
      add three for an end value that is already the last grid point.
  calvin/samplers:
    caption: >-
      A floating lookback call (spot 100, rate 0.1, volatility 0.3, one year) by each sampler, with
      the variates a draw, the variance of one payoff and Spitzer's exact price.
  chen_huang/table1:
    caption: "Chen and Huang's Table 1: a lookback put under GBM. The RMSE is against the exact price."
    hide: [variates]
  chen_huang/table2:
    caption: "Chen and Huang's Table 2: an up-and-in call under GBM."
    hide: [variates]
  chen_huang/table3:
    caption: "Chen and Huang's Table 3: a lookback put under Ornstein-Uhlenbeck. The exact price is a PDE's."
    hide: [variates]
  chen_huang/rates:
    caption: The mean factor by which the RMSE falls when the budget grows sixteenfold, and its limit.
    hide: [paper_error]
  mcleish/asian_control_variate:
    caption: >-
      McLeish's Table 4.1: standard errors of an Asian call from 10,000 paths, crude and with the
      geometric control, and the prices that he leaves out.
    hide: [repeats]
  mcleish/survivorship:
    caption: "McLeish's Figure 5.10: the mean close of GBM funds from 40 that stay above 30."
  mcleish/survivorship_brownian:
    caption: "McLeish's Figure 5.11: the same for Brownian motion, at volatilities that we chose."

figures:  # error bars are 95% intervals
  calvin/table1: The count of Gaussian variates levels off as the number of dates grows.
  calvin/cost: >-
    Cost and variance of each sampler. Calvin's weight has infinite variance under a uniform theta,
    so that sample variance and its error bars are erratic.
  calvin/prices: Every sampler's lookback price against Spitzer's exact value.
  chen_huang/rmse: >-
    Error against cost. The exact estimator's falls as cost to the power -1/2, the Euler scheme's as
    cost to the power -1/6. Printed values are drawn at our cost for the same row.
  mcleish/asian_control_variate: Standard errors of the Asian call, ours and printed.
  mcleish/survivorship: "Figure 5.10: survivors' mean close rises with volatility, though all funds' does not."
  mcleish/survivorship_brownian: "Figure 5.11: the Brownian paths that the barrier removes, and the survivors' mean."
