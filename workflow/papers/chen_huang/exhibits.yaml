title: "Chen and Huang (2009): extremes of a diffusion"

tables:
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
  chen_huang/truncation:
    caption: >-
      Theorem 3: the bias of Table 3's price when phi is truncated at U, simulated (value) and from
      a Feynman-Kac equation (exact).
    checks: Chen and Huang (2009)
    hide: [exhibit, quantity]

figures:
  chen_huang/rmse: >-
    Error against cost. The exact estimator's falls as cost to the power -1/2, the Euler scheme's as
    cost to the power -1/6. Printed values are drawn at our cost for the same row.
  chen_huang/truncation: The truncation error falls like exp(-U^2 / 2), as Theorem 3 allows.
