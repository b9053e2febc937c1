"""Calvin (2001): the minimum of a Gaussian walk in bounded time."""


rule calvin:
    """Every table and figure below."""
    input: exhibits_of("calvin")


rule calvin_table1:
    """Table 1: the count of Gaussian variates."""
    output: table("calvin/table1")
    script: "../papers/calvin/scripts/table1.py"


rule calvin_samplers:
    """Cost, variance and lookback price of each sampler against the number of dates."""
    output:
        table("calvin/samplers"),
        table("timings/calvin_samplers"),
    script: "../papers/calvin/scripts/samplers.py"


rule plot_calvin_constructions:
    """Figures 1 to 3."""
    output: figure("calvin/constructions")
    script: "../papers/calvin/scripts/plot_constructions.py"


rule plot_calvin_table1:
    """Table 1, ours and printed."""
    input:
        table("calvin/table1"),
        printed("calvin"),
    output: figure("calvin/table1")
    script: "../papers/calvin/scripts/plot_table1.py"


rule plot_calvin_cost:
    """Cost and variance."""
    input: table("calvin/samplers")
    output: figure("calvin/cost")
    params: words("calvin")
    script: "../papers/calvin/scripts/plot_cost.py"


rule plot_calvin_prices:
    """Prices against Spitzer's identity."""
    input: table("calvin/samplers")
    output: figure("calvin/prices")
    params: words("calvin")
    script: "../papers/calvin/scripts/plot_prices.py"
