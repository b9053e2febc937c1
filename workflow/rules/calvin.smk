"""Calvin (2001): the minimum of a Gaussian walk in bounded time."""


rule calvin_table1:
    """Table 1: the count of Gaussian variates."""
    input:
        LIBRARY,
        helpers("statistics", "misprints/calvin"),
    output: table("calvin/table1")
    params: config["calvin_table1"]
    log: log("calvin_table1")
    benchmark: clock("calvin_table1")
    conda: ENVIRONMENT
    script: "../scripts/calvin/table1.py"


rule calvin_samplers:
    """Cost, variance and lookback price of each sampler against the number of dates."""
    input:
        LIBRARY,
        helpers("statistics"),
    output:
        table("calvin/samplers"),
        table("timings/calvin_samplers"),
    params: config["calvin_samplers"]
    log: log("calvin_samplers")
    benchmark: clock("calvin_samplers")
    conda: ENVIRONMENT
    script: "../scripts/calvin/samplers.py"


rule plot_calvin_table1:
    """Table 1, ours and printed."""
    input:
        STYLE,
        table("calvin/table1"),
        "workflow/published/calvin.csv",
    output: figure("calvin/table1")
    log: log("plot_calvin_table1")
    benchmark: clock("plot_calvin_table1")
    conda: ENVIRONMENT
    script: "../scripts/calvin/plot_table1.py"


rule plot_calvin_cost:
    """Cost and variance."""
    input:
        STYLE,
        table("calvin/samplers"),
    output: figure("calvin/cost")
    log: log("plot_calvin_cost")
    benchmark: clock("plot_calvin_cost")
    conda: ENVIRONMENT
    script: "../scripts/calvin/plot_cost.py"


rule plot_calvin_prices:
    """Prices against Spitzer's identity."""
    input:
        STYLE,
        table("calvin/samplers"),
    output: figure("calvin/prices")
    log: log("plot_calvin_prices")
    benchmark: clock("plot_calvin_prices")
    conda: ENVIRONMENT
    script: "../scripts/calvin/plot_prices.py"
