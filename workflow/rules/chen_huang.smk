"""Chen and Huang (2009): unbiased prices of extremes under a diffusion."""

CHEN_HUANG = [config[f"chen_huang_table{number}"] for number in (1, 2, 3)]


rule chen_huang:
    """Every table and figure below."""
    input: exhibits_of("chen_huang")


rule chen_huang_trials:
    """One job's share of a table's trials."""
    output: WORK / "chen_huang_table{number}" / "{job}.csv"
    params: lambda w: share(config[f"chen_huang_table{w.number}"], "trials", w.job)
    resources: mem_mb=1500, runtime=60
    priority: 1
    script: "../papers/chen_huang/scripts/trials.py"


rule chen_huang_table1:
    """Table 1: the lookback put under GBM."""
    input: shares("chen_huang_table1", "trials")
    output:
        table("chen_huang/table1"),
        table("timings/chen_huang_table1"),
    script: "../papers/chen_huang/scripts/table.py"


rule chen_huang_table2:
    """Table 2: the up-and-in call under GBM."""
    input: shares("chen_huang_table2", "trials")
    output:
        table("chen_huang/table2"),
        table("timings/chen_huang_table2"),
    script: "../papers/chen_huang/scripts/table.py"


rule chen_huang_table3:
    """Table 3: the lookback put under Ornstein-Uhlenbeck."""
    input: shares("chen_huang_table3", "trials")
    output:
        table("chen_huang/table3"),
        table("timings/chen_huang_table3"),
    script: "../papers/chen_huang/scripts/table.py"


rule chen_huang_as_printed:
    """What the misprints change in those tables."""
    output: table("chen_huang/as_printed")
    params: {**config["chen_huang_as_printed"], "tables": CHEN_HUANG}
    script: "../papers/chen_huang/scripts/as_printed.py"


rule chen_huang_misprints:
    """The Wiener estimator with each misprint left in."""
    output: table("chen_huang/misprints")
    params: {**config["chen_huang_misprints"], "tables": CHEN_HUANG}
    script: "../papers/chen_huang/scripts/misprints.py"


rule chen_huang_euler_exact:
    """The Euler scheme's exact means and standard deviations."""
    output: table("chen_huang/euler_exact")
    params: {"tables": CHEN_HUANG}
    script: "../papers/chen_huang/scripts/euler_exact.py"


rule scorecard_times:
    """The printed run times beside ours, which differ on every run."""
    input:
        [table(f"timings/chen_huang_table{number}") for number in (1, 2, 3)],
        "workflow/papers/chen_huang/printed_times.csv",
    output:
        table("timings/scorecard"),
        table("timings/run_times"),
    script: "../papers/chen_huang/scripts/times.py"


rule chen_huang_rates:
    """The RMSE reduction rates of section 5."""
    input:
        table("chen_huang/table1"),
        table("chen_huang/table2"),
        table("chen_huang/table3"),
    output: table("chen_huang/rates")
    script: "../papers/chen_huang/scripts/rates.py"


rule plot_chen_huang_rmse:
    """RMSE against cost."""
    input:
        table("chen_huang/table1"),
        table("chen_huang/table2"),
        table("chen_huang/table3"),
        printed("chen_huang"),
    output: figure("chen_huang/rmse")
    params: {**words("chen_huang"), "tables": CHEN_HUANG}
    script: "../papers/chen_huang/scripts/plot_rmse.py"


rule chen_huang_truncation:
    """Theorem 3: the truncation error against the truncation level."""
    output: table("chen_huang/truncation")
    params: {**config["chen_huang_truncation"], "table3": {key: config["chen_huang_table3"][key] for key in ("model", "contract")}}
    script: "../papers/chen_huang/scripts/truncation.py"


rule plot_chen_huang_truncation:
    """The truncation error."""
    input: table("chen_huang/truncation")
    output: figure("chen_huang/truncation")
    script: "../papers/chen_huang/scripts/plot_truncation.py"
