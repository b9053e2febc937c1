"""Beyond the papers: whether the error bars of `price` hold, and what exactness gains near zero."""


rule pricing:
    """Every table and figure below."""
    input: exhibits_of("pricing")


rule pricing_coverage_trials:
    """One job's share of the seeds."""
    output: WORK / "pricing_coverage" / "{job}.csv"
    params: lambda w: share(config["pricing_coverage"], "trials", w.job)
    resources: mem_mb=500, runtime=60
    priority: 1
    script: "../beyond/pricing/scripts/coverage_trials.py"


rule pricing_coverage:
    """How often the 95% interval covers the reference price."""
    input: shares("pricing_coverage", "trials")
    output: table("pricing/coverage")
    script: "../beyond/pricing/scripts/count_covered.py"


rule plot_pricing_coverage:
    """That coverage."""
    input: table("pricing/coverage")
    output: figure("pricing/coverage")
    params: words("pricing")
    script: "../beyond/pricing/scripts/plot_coverage.py"


rule pricing_feller:
    """Error against cost for CIR lookbacks near zero: thinning against full-truncation Euler."""
    output: table("pricing/feller")
    script: "../beyond/pricing/scripts/feller.py"


rule plot_pricing_feller:
    """Those errors."""
    input: table("pricing/feller")
    output: figure("pricing/feller")
    script: "../beyond/pricing/scripts/plot_feller.py"
