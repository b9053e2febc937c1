title: "Beyond the papers: real and simulated price bars"

tables:
  market/estimators:
    caption: >-
      Each estimator's mean over the true variance, and its efficiency against close-to-close (bias scaled out), on
      simulated bars. The drift is in a bar's standard deviations; no trades means continuous.
  market/redekop:
    caption: >-
      Redekop's ratio on daily bars: the share within 0.01 of 0 or 1 (the uniform law gives 0.02),
      and the share exactly there, with two baselines under GBM. Prices: Quandl WIKI, public domain.
  market/pivot_tests:
    caption: Kolmogorov-Smirnov tests of each pivot on those bars, against GBM and against GBM seen at trades.
  market/volatility:
    caption: The annual volatility of those bars. Splits inflate AAPL's and MSFT's close-to-close and Yang-Zhang.

figures:
  market/estimators: Drift biases the estimators that use the range upward; few trades bias all that use extremes downward.
  market/redekop: Redekop's ratio on real bars, against the uniform law and against GBM seen at finitely many trades.
