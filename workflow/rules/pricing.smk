"""Beyond the papers: whether error bars hold, what exactness gains near zero, and Greeks."""


rule pricing:
    """Every table and figure below."""
    input: exhibits_of("pricing")


rule pricing_coverage_trials:
    """One job's share of the seeds."""
    output: WORK / "pricing_coverage" / "{job}.csv"
    params: lambda w: share(config["pricing_coverage"], "trials", w.job)
    resources: mem_mb=1500, runtime=60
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


rule pricing_greek_coverage_trials:
    """One job's share of the seeds, for the Greeks."""
    output: WORK / "pricing_greek_coverage" / "{job}.csv"
    params: lambda w: share(config["pricing_greek_coverage"], "trials", w.job)
    resources: mem_mb=1500, runtime=60
    priority: 1
    script: "../beyond/pricing/scripts/greek_coverage_trials.py"


rule pricing_greek_coverage:
    """How often each Greek's 95% interval covers the reference."""
    input: shares("pricing_greek_coverage", "trials")
    output: table("pricing/greek_coverage")
    script: "../beyond/pricing/scripts/count_greeks_covered.py"


rule pricing_near_barrier:
    """Delta and gamma as the spot nears a barrier."""
    output: table("pricing/near_barrier")
    script: "../beyond/pricing/scripts/near_barrier.py"


rule plot_pricing_near_barrier:
    """Those Greeks."""
    input: table("pricing/near_barrier")
    output: figure("pricing/near_barrier")
    params: {"barrier": config["pricing_near_barrier"]["barrier"]}
    script: "../beyond/pricing/scripts/plot_near_barrier.py"


rule pricing_greek_noise:
    """The noise of finite differences, the score function and conditioning on the first step."""
    output: table("pricing/greek_noise")
    script: "../beyond/pricing/scripts/greek_noise.py"
