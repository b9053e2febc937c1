source: Chen and Huang (2009)
title: "Chen and Huang (2009): extremes of a diffusion"

words: {wiener: Wiener, euler: Euler, rmse: RMSE}
checks: [chen_huang/truncation]

tables:
  chen_huang/table1:
    caption: >-
      Chen and Huang's Table 1: a lookback put under geometric Brownian motion. Each row is ten trials, and ± is our
      standard error. “Corrected” is reproduced after correction.
    exhibit: Table 1
    sections: [method]
    columns: &columns
      samples: Paths
      steps: Steps
      price: {head: Price, printed: "{method} price, n = {samples}"}
      rmse: {head: Root mean square error, printed: "{method} rmse, n = {samples}"}
      seconds: {head: Time (s), printed: "{method} seconds, n = {samples}", digits: 3}
  chen_huang/table2:
    caption: >-
      Chen and Huang's Table 2: an up-and-in call under geometric Brownian motion. Each row is ten trials, and ± is our
      standard error. “Corrected” is reproduced after correction.
    exhibit: Table 2
    sections: [method]
    columns: *columns
  chen_huang/table3:
    caption: >-
      Chen and Huang's Table 3: a lookback put under the Ornstein-Uhlenbeck process. Each row is ten trials, and ± is our
      standard error. Our errors are measured from a PDE's price. “Corrected” is reproduced after correction.
    exhibit: Table 3
    sections: [method]
    columns: *columns
  chen_huang/rates:
    caption: >-
      The mean factor by which the RMSE falls when the budget grows sixteenfold. The printed rates are those of Chen and
      Huang's text, which gives none for Table 2. “Corrected” is reproduced after correction.
    exhibit: Section 5
    columns:
      table: Table
      method: Method
      rate: {head: Rate, printed: "{method} reduction rate, Table {table}"}
      limit: {head: Limit, digits: 3}
  timings/run_times:
    caption: >-
      Chen and Huang's run times beside ours. Times are seconds a trial, and get no verdict. The ratio carries over
      between machines, though not between programs. Ours changes a little from run to run.
    columns:
      table: Table
      samples: Wiener paths
      printed_wiener: {head: Wiener / Printed, digits: 3}
      our_wiener: {head: Wiener / Ours, digits: 2}
      printed_euler: {head: Euler / Printed, digits: 3}
      our_euler: {head: Euler / Ours, digits: 2}
      printed_ratio: {head: Euler over Wiener / Printed, digits: 2}
      our_ratio: {head: Euler over Wiener / Ours, digits: 2}
  chen_huang/as_printed:
    caption: >-
      What Chen and Huang's formulas give as printed. The Wiener estimator has no end value for some draws (misprint CH1).
      The Euler price moves if its maximum leaves out the spot (remark CH6).
    columns:
      table: Table
      method: Method
      steps: Steps
      undefined: {head: Draws undefined (%), scale: 100, digits: 2}
      shift: Change in the price
  chen_huang/truncation:
    caption: >-
      Theorem 3: the bias of Table 3's price when φ is held constant beyond ±U. It is simulated as a difference on common
      paths, and found apart from that by the Feynman-Kac equation.
    columns:
      truncation: Level U
      value: Simulated
      exact: {head: Feynman-Kac, digits: 3}

figures:
  chen_huang/rmse: >-
    Error against cost in Chen and Huang's three tables. The Wiener estimator's falls as the square root of the cost, and
    the Euler scheme's, under the paper's budget, as the sixth root. Printed values are drawn at our cost for the same row.
    Bars are 95% intervals.
  chen_huang/truncation: The truncation error falls like a normal tail in U, as Theorem 3 says.
