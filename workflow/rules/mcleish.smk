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


rule mcleish_survivors:
    """The drifts of Table 5.2's portfolios, and the 8% claim."""
    input: MARKET
    output:
        table("mcleish/survivor_drifts"),
        table("mcleish/eight_percent"),
    params: config["mcleish_survivors"]
    log: log("mcleish_survivors")
    benchmark: clock("mcleish_survivors")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/survivors.py"


rule mcleish_asian_efficiency:
    """Controls, stratification and a change of drift for the Asian call."""
    input: LIBRARY
    output: table("mcleish/asian_efficiency")
    params: config["mcleish_asian_efficiency"]
    log: log("mcleish_asian_efficiency")
    benchmark: clock("mcleish_asian_efficiency")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/asian_efficiency.py"


rule plot_mcleish_asian_efficiency:
    """Their efficiencies."""
    input:
        STYLE,
        table("mcleish/asian_efficiency"),
    output: figure("mcleish/asian_efficiency")
    log: log("plot_mcleish_asian_efficiency")
    benchmark: clock("plot_mcleish_asian_efficiency")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/plot_asian_efficiency.py"


rule mcleish_importance:
    """Importance sampling of the far out-of-the-money call."""
    input:
        LIBRARY,
        helpers("statistics", "mean_shift"),
    output:
        table("mcleish/importance"),
        table("mcleish/importance_curve"),
    params: config["mcleish_importance"]
    log: log("mcleish_importance")
    benchmark: clock("mcleish_importance")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/importance.py"


rule plot_mcleish_importance:
    """Its efficiency against the shift."""
    input:
        STYLE,
        table("mcleish/importance"),
        table("mcleish/importance_curve"),
        "workflow/published/mcleish.csv",
    output: figure("mcleish/importance")
    log: log("plot_mcleish_importance")
    benchmark: clock("plot_mcleish_importance")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/plot_importance.py"


rule mcleish_girsanov:
    """Girsanov's weight (5.14)."""
    input:
        LIBRARY,
        helpers("statistics", "short_rates"),
    output: table("mcleish/girsanov")
    params: config["mcleish_girsanov"]
    log: log("mcleish_girsanov")
    benchmark: clock("mcleish_girsanov")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/girsanov.py"


rule mcleish_rates:
    """The call under Brennan-Schwartz rates."""
    input:
        LIBRARY,
        helpers("statistics", "short_rates"),
    output:
        table("mcleish/rates"),
        table("mcleish/rates_bias"),
    params: config["mcleish_rates"]
    log: log("mcleish_rates")
    benchmark: clock("mcleish_rates")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/rates.py"


rule plot_mcleish_rates:
    """Its efficiencies and time-step bias."""
    input:
        STYLE,
        table("mcleish/rates"),
        table("mcleish/rates_bias"),
    output: figure("mcleish/rates")
    log: log("plot_mcleish_rates")
    benchmark: clock("plot_mcleish_rates")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/plot_rates.py"


rule mcleish_trinomial:
    """The high of the trinomial tree."""
    input:
        LIBRARY,
        helpers("statistics", "trinomial"),
    output: table("mcleish/trinomial")
    params: config["mcleish_trinomial"]
    log: log("mcleish_trinomial")
    benchmark: clock("mcleish_trinomial")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/trinomial.py"


rule plot_mcleish_constructions:
    """The geometric constructions."""
    input:
        STYLE,
        helpers("trinomial"),
    output: figure("mcleish/constructions")
    log: log("plot_mcleish_constructions")
    benchmark: clock("plot_mcleish_constructions")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/plot_constructions.py"


rule mcleish_pivots:
    """Theorems 44 and 46, Table 5.1 and Problems 2 to 4."""
    input:
        LIBRARY,
        helpers("statistics", "pivots"),
    output:
        table("mcleish/pivots"),
        table("mcleish/pivot_histograms"),
    params: config["mcleish_pivots"]
    log: log("mcleish_pivots")
    benchmark: clock("mcleish_pivots")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/pivots.py"


rule plot_mcleish_pivots:
    """The pivots' histograms."""
    input:
        STYLE,
        table("mcleish/pivot_histograms"),
    output: figure("mcleish/pivots")
    log: log("plot_mcleish_pivots")
    benchmark: clock("plot_mcleish_pivots")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/plot_pivots.py"


rule mcleish_payoffs:
    """The six payoffs and the barrier estimators."""
    input:
        LIBRARY,
        helpers("statistics"),
    output: table("mcleish/payoffs")
    params: config["mcleish_payoffs"]
    log: log("mcleish_payoffs")
    benchmark: clock("mcleish_payoffs")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/payoffs.py"


rule mcleish_two_barriers:
    """Theorem 47 and (5.31) to (5.33)."""
    input:
        LIBRARY,
        helpers("statistics"),
    output:
        table("mcleish/two_barriers"),
        table("mcleish/range_histogram"),
    params: config["mcleish_two_barriers"]
    log: log("mcleish_two_barriers")
    benchmark: clock("mcleish_two_barriers")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/two_barriers.py"


rule plot_mcleish_range:
    """The law of the range."""
    input:
        STYLE,
        table("mcleish/range_histogram"),
    output: figure("mcleish/range")
    log: log("plot_mcleish_range")
    benchmark: clock("plot_mcleish_range")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/plot_range.py"


rule mcleish_subintervals:
    """The subinterval approximation."""
    input:
        LIBRARY,
        helpers("statistics", "subintervals"),
    output: table("mcleish/subintervals")
    params: config["mcleish_subintervals"]
    log: log("mcleish_subintervals")
    benchmark: clock("mcleish_subintervals")
    conda: ENVIRONMENT
    script: "../scripts/mcleish/subintervals.py"
