"""Beyond the papers: the theory of highs and lows on simulated and real price bars."""


rule market_estimators:
    """Bias and efficiency of each estimator of volatility."""
    input:
        MARKET,
        helpers("estimators", "statistics"),
    output: table("market/estimators")
    params: config["market_estimators"]
    log: log("market_estimators")
    benchmark: clock("market_estimators")
    conda: ENVIRONMENT
    script: "../scripts/market/estimators.py"


rule plot_market_estimators:
    """That bias and efficiency."""
    input:
        STYLE,
        table("market/estimators"),
    output: figure("market/estimators")
    log: log("plot_market_estimators")
    benchmark: clock("plot_market_estimators")
    conda: ENVIRONMENT
    script: "../scripts/market/plot_estimators.py"


rule market_redekop:
    """Redekop's claim on real daily bars."""
    input:
        MARKET,
        helpers("stocks", "statistics"),
    output:
        table("market/redekop"),
        table("market/pivot_tests"),
        table("market/volatility"),
        table("market/redekop_histogram"),
    params: config["market_redekop"]
    log: log("market_redekop")
    benchmark: clock("market_redekop")
    conda: ENVIRONMENT
    script: "../scripts/market/redekop.py"


rule plot_market_redekop:
    """Those bars' histograms."""
    input:
        STYLE,
        table("market/redekop_histogram"),
    output: figure("market/redekop")
    log: log("plot_market_redekop")
    benchmark: clock("plot_market_redekop")
    conda: ENVIRONMENT
    script: "../scripts/market/plot_redekop.py"
