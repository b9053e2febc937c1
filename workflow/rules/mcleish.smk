"""McLeish (2005), chapter 5: variance reduction, barriers and survivorship."""


rule mcleish_asian_control_variate:
    """Table 4.1, with the prices that it leaves out."""
    input: LIBRARY
    output: table("mcleish/asian_control_variate")
    params: config["mcleish_asian_control_variate"]
    log: log("mcleish_asian_control_variate")
    benchmark: clock("mcleish_asian_control_variate")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/asian_control_variate.py"


rule plot_mcleish_asian_control_variate:
    """Table 4.1, ours and printed."""
    input:
        STYLE,
        table("mcleish/asian_control_variate"),
        "workflow/published/mcleish.csv",
    output: figure("mcleish/asian_control_variate")
    log: log("plot_mcleish_asian_control_variate")
    benchmark: clock("plot_mcleish_asian_control_variate")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/plot_asian_control_variate.py"


rule mcleish_survivorship:
    """The survivors' mean close, exact and simulated."""
    input: MARKET
    output:
        table("mcleish/survivorship"),
        table("mcleish/survivorship_brownian"),
        table("mcleish/survivorship_curves"),
    params: config["mcleish_survivorship"]
    log: log("mcleish_survivorship")
    benchmark: clock("mcleish_survivorship")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/survivorship.py"


rule plot_mcleish_survivorship:
    """Figure 5.10."""
    input:
        STYLE,
        table("mcleish/survivorship"),
        table("mcleish/survivorship_curves"),
    output: figure("mcleish/survivorship")
    params: config["mcleish_survivorship"]
    log: log("plot_mcleish_survivorship")
    benchmark: clock("plot_mcleish_survivorship")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/plot_survivorship.py"


rule plot_mcleish_survivorship_brownian:
    """Figure 5.11."""
    input:
        STYLE,
        table("mcleish/survivorship_brownian"),
        table("mcleish/survivorship_curves"),
    output: figure("mcleish/survivorship_brownian")
    params: config["mcleish_survivorship"]
    log: log("plot_mcleish_survivorship_brownian")
    benchmark: clock("plot_mcleish_survivorship_brownian")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/plot_survivorship_brownian.py"
