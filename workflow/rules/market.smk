"""Beyond the papers: the theory of highs and lows on simulated and real price bars."""


rule market:
    """Every table and figure below."""
    input: exhibits_of("market")


rule market_estimators:
    """Bias and efficiency of each estimator of volatility."""
    output: table("market/estimators")
    script: "../beyond/market/scripts/estimators.py"


rule plot_market_estimators:
    """That bias and efficiency."""
    input: table("market/estimators")
    output: figure("market/estimators")
    params: words("market")
    script: "../beyond/market/scripts/plot_estimators.py"


rule market_redekop:
    """Redekop's claim on real daily bars."""
    output:
        table("market/redekop"),
        table("market/pivot_tests"),
        table("market/volatility"),
        table("market/redekop_histogram"),
        table("market/redekop_windows"),
    script: "../beyond/market/scripts/redekop.py"


rule plot_market_redekop:
    """Those bars' histograms."""
    input: table("market/redekop_histogram")
    output: figure("market/redekop")
    script: "../beyond/market/scripts/plot_redekop.py"


rule market_jumps:
    """Whether fitted jumps or fitted trades explain the closes near a high or a low."""
    input: table("market/redekop")
    output: table("market/jump_fits"), table("market/jumps")
    script: "../beyond/market/scripts/jumps.py"
