"""Chen and Huang (2009): unbiased prices of extremes under a diffusion."""


rule chen_huang_trials:
    """One job's share of a table's trials."""
    input:
        LIBRARY,
        helpers("chen_huang"),
    output: WORK / "chen_huang_table{number}" / "{job}.csv"
    params: lambda w: share(config[f"chen_huang_table{w.number}"], "trials", w.job)
    threads: 1
    resources: mem_mb=500, runtime=60
    priority: 1
    log: log("chen_huang_trials_{number}_{job}")
    benchmark: clock("chen_huang_trials_{number}_{job}")
    conda: ENVIRONMENT
    script: "../scripts/chen_huang/trials.py"


rule chen_huang_table1:
    """Table 1: the lookback put under GBM."""
    input:
        LIBRARY,
        helpers("chen_huang"),
        shares("chen_huang_table1", "trials"),
    output:
        table("chen_huang/table1"),
        table("timings/chen_huang_table1"),
    params: config["chen_huang_table1"]
    log: log("chen_huang_table1")
    benchmark: clock("chen_huang_table1")
    conda: ENVIRONMENT
    script: "../scripts/chen_huang/table.py"


rule chen_huang_table2:
    """Table 2: the up-and-in call under GBM."""
    input:
        LIBRARY,
        helpers("chen_huang"),
        shares("chen_huang_table2", "trials"),
    output:
        table("chen_huang/table2"),
        table("timings/chen_huang_table2"),
    params: config["chen_huang_table2"]
    log: log("chen_huang_table2")
    benchmark: clock("chen_huang_table2")
    conda: ENVIRONMENT
    script: "../scripts/chen_huang/table.py"


rule chen_huang_table3:
    """Table 3: the lookback put under Ornstein-Uhlenbeck."""
    input:
        LIBRARY,
        helpers("chen_huang"),
        shares("chen_huang_table3", "trials"),
    output:
        table("chen_huang/table3"),
        table("timings/chen_huang_table3"),
    params: config["chen_huang_table3"]
    log: log("chen_huang_table3")
    benchmark: clock("chen_huang_table3")
    conda: ENVIRONMENT
    script: "../scripts/chen_huang/table.py"


rule chen_huang_rates:
    """The RMSE reduction rates of section 5."""
    input:
        STAMP,
        helpers("job", "chen_huang"),
        table("chen_huang/table1"),
        table("chen_huang/table2"),
        table("chen_huang/table3"),
    output: table("chen_huang/rates")
    params: config["chen_huang_rates"]
    log: log("chen_huang_rates")
    benchmark: clock("chen_huang_rates")
    conda: ENVIRONMENT
    script: "../scripts/chen_huang/rates.py"


rule plot_chen_huang_rmse:
    """RMSE against cost."""
    input:
        STYLE,
        table("chen_huang/table1"),
        table("chen_huang/table2"),
        table("chen_huang/table3"),
        "workflow/published/chen_huang.csv",
    output: figure("chen_huang/rmse")
    log: log("plot_chen_huang_rmse")
    benchmark: clock("plot_chen_huang_rmse")
    conda: ENVIRONMENT
    script: "../scripts/chen_huang/plot_rmse.py"


rule chen_huang_truncation:
    """Theorem 3: the truncation error against the truncation level."""
    input:
        LIBRARY,
        helpers("chen_huang"),
    output: table("chen_huang/truncation")
    params: {**config["chen_huang_truncation"], "table3": {key: config["chen_huang_table3"][key] for key in ("model", "contract")}}
    log: log("chen_huang_truncation")
    benchmark: clock("chen_huang_truncation")
    conda: ENVIRONMENT
    script: "../scripts/chen_huang/truncation.py"


rule plot_chen_huang_truncation:
    """The truncation error."""
    input:
        STYLE,
        table("chen_huang/truncation"),
    output: figure("chen_huang/truncation")
    log: log("plot_chen_huang_truncation")
    benchmark: clock("plot_chen_huang_truncation")
    conda: ENVIRONMENT
    script: "../scripts/chen_huang/plot_truncation.py"
