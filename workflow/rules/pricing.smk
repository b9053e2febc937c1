"""Beyond the papers: whether the error bars of `price` can be trusted."""


rule pricing_coverage_trials:
    """One job's share of the seeds."""
    input:
        LIBRARY,
        helpers("coverage"),
    output: WORK / "pricing_coverage" / "{job}.csv"
    params: lambda w: share(config["pricing_coverage"], "trials", w.job)
    threads: 1
    resources: mem_mb=500, runtime=60
    priority: 1
    log: log("pricing_coverage_trials_{job}")
    benchmark: clock("pricing_coverage_trials_{job}")
    conda: ENVIRONMENT
    script: "../scripts/pricing/coverage_trials.py"


rule pricing_coverage:
    """How often the 95% interval covers the reference price."""
    input:
        LIBRARY,
        helpers("coverage", "statistics"),
        shares("pricing_coverage", "trials"),
    output: table("pricing/coverage")
    log: log("pricing_coverage")
    benchmark: clock("pricing_coverage")
    conda: ENVIRONMENT
    script: "../scripts/pricing/count_covered.py"


rule plot_pricing_coverage:
    """That coverage."""
    input:
        STYLE,
        table("pricing/coverage"),
    output: figure("pricing/coverage")
    log: log("plot_pricing_coverage")
    benchmark: clock("plot_pricing_coverage")
    conda: ENVIRONMENT
    script: "../scripts/pricing/plot_coverage.py"
