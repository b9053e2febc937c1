"""McLeish (2005), chapter 5: variance reduction, barriers and survivorship."""


rule mcleish:
    """Every table and figure below."""
    input: exhibits_of("mcleish")


rule mcleish_asian_control_variate:
    """Table 4.1, with the prices that it leaves out."""
    output: table("mcleish/asian_control_variate")
    script: "../papers/mcleish/scripts/asian_control_variate.py"


rule plot_mcleish_asian_control_variate:
    """Table 4.1, ours and printed."""
    input:
        table("mcleish/asian_control_variate"),
        printed("mcleish"),
    output: figure("mcleish/asian_control_variate")
    script: "../papers/mcleish/scripts/plot_asian_control_variate.py"


rule mcleish_score:
    """The listing's score function, and the sensitivity to the rate."""
    output: table("mcleish/score")
    params: {**config["mcleish_score"], "table": config["mcleish_asian_control_variate"]}
    script: "../papers/mcleish/scripts/score.py"


rule mcleish_survivorship:
    """The survivors' mean close, exact and simulated; and the coverage of their pooled drift."""
    output:
        table("mcleish/survivorship"),
        table("mcleish/survivorship_brownian"),
        table("mcleish/survivorship_curves"),
        table("mcleish/pooled_drift"),
    script: "../papers/mcleish/scripts/survivorship.py"


rule plot_mcleish_survivorship:
    """Figure 5.10, redrawn."""
    input:
        table("mcleish/survivorship"),
        table("mcleish/survivorship_curves"),
    output: figure("mcleish/survivorship")
    params: config["mcleish_survivorship"]
    script: "../papers/mcleish/scripts/plot_survivorship.py"


rule plot_mcleish_survivorship_brownian:
    """Figure 5.11, redrawn."""
    input:
        table("mcleish/survivorship_brownian"),
        table("mcleish/survivorship_curves"),
    output: figure("mcleish/survivorship_brownian")
    params: config["mcleish_survivorship"]
    script: "../papers/mcleish/scripts/plot_survivorship_brownian.py"


rule mcleish_falling_mean:
    """The survivors' mean close, while that of all funds falls."""
    output: table("mcleish/falling_mean")
    script: "../papers/mcleish/scripts/falling_mean.py"


rule plot_mcleish_falling_mean:
    """Those two means."""
    input: table("mcleish/falling_mean")
    output: figure("mcleish/falling_mean")
    script: "../papers/mcleish/scripts/plot_falling_mean.py"


rule mcleish_survivors:
    """The drifts of Table 5.2's portfolios, and the 8% claim."""
    output:
        table("mcleish/survivor_drifts"),
        table("mcleish/eight_percent"),
    script: "../papers/mcleish/scripts/survivors.py"


rule mcleish_asian_efficiency:
    """Controls, stratification and a change of drift for the Asian call."""
    output: table("mcleish/asian_efficiency")
    script: "../papers/mcleish/scripts/asian_efficiency.py"


rule plot_mcleish_asian_efficiency:
    """Their efficiencies."""
    input: table("mcleish/asian_efficiency")
    output: figure("mcleish/asian_efficiency")
    params: words("mcleish")
    script: "../papers/mcleish/scripts/plot_asian_efficiency.py"


rule mcleish_importance:
    """Importance sampling of the far out-of-the-money call."""
    output:
        table("mcleish/importance"),
        table("mcleish/importance_curve"),
    script: "../papers/mcleish/scripts/importance.py"


rule plot_mcleish_importance:
    """Its efficiency against the shift."""
    input:
        table("mcleish/importance"),
        table("mcleish/importance_curve"),
        printed("mcleish"),
    output: figure("mcleish/importance")
    script: "../papers/mcleish/scripts/plot_importance.py"


rule mcleish_girsanov:
    """Girsanov's weight (5.14)."""
    output: table("mcleish/girsanov")
    script: "../papers/mcleish/scripts/girsanov.py"


rule mcleish_rates:
    """The call under Brennan-Schwartz rates."""
    output:
        table("mcleish/rates"),
        table("mcleish/rates_bias"),
    script: "../papers/mcleish/scripts/rates.py"


rule plot_mcleish_rates:
    """Its efficiencies and time-step bias."""
    input:
        table("mcleish/rates"),
        table("mcleish/rates_bias"),
    output: figure("mcleish/rates")
    script: "../papers/mcleish/scripts/plot_rates.py"


rule mcleish_trinomial:
    """The high of the trinomial tree."""
    output: table("mcleish/trinomial")
    script: "../papers/mcleish/scripts/trinomial.py"


rule plot_mcleish_constructions:
    """The geometric constructions."""
    output: figure("mcleish/constructions")
    script: "../papers/mcleish/scripts/plot_constructions.py"


rule plot_mcleish_geometry:
    """Figures 5.6 to 5.8."""
    output: figure("mcleish/geometry")
    script: "../papers/mcleish/scripts/plot_geometry.py"


rule mcleish_pivots:
    """Theorems 44 and 46, Table 5.1 and Problems 2 to 4."""
    output:
        table("mcleish/pivots"),
        table("mcleish/pivot_histograms"),
    script: "../papers/mcleish/scripts/pivots.py"


rule plot_mcleish_pivots:
    """The pivots' histograms."""
    input: table("mcleish/pivot_histograms")
    output: figure("mcleish/pivots")
    params: words("mcleish")
    script: "../papers/mcleish/scripts/plot_pivots.py"


rule mcleish_payoffs:
    """The six payoffs and the barrier estimators."""
    output: table("mcleish/payoffs")
    script: "../papers/mcleish/scripts/payoffs.py"


rule mcleish_two_barriers:
    """Theorem 47 and (5.31) to (5.33)."""
    output:
        table("mcleish/two_barriers"),
        table("mcleish/range_histogram"),
    script: "../papers/mcleish/scripts/two_barriers.py"


rule plot_mcleish_range:
    """The law of the range."""
    input: table("mcleish/range_histogram")
    output: figure("mcleish/range")
    script: "../papers/mcleish/scripts/plot_range.py"


rule mcleish_subintervals:
    """The subinterval approximation."""
    output: table("mcleish/subintervals")
    script: "../papers/mcleish/scripts/subintervals.py"
