"""Beyond the papers: error against cost, for each estimator in beyond/methods/estimators."""

ESTIMATORS = {path.stem: path for path in sources("workflow/beyond/methods/estimators/[!_]*.py")}
BENCHMARK = {
    **config["methods_benchmark"],
    "cir": {key: config["pricing_feller"][key] for key in ("model", "maturity")},
    "tables": [
        {key: value for key, value in config[f"chen_huang_table{n}"].items() if key in ("model", "contract", "truncation")}
        for n in (1, 2, 3)
    ],
}


rule methods:
    """Every table and figure below."""
    input: exhibits_of("methods")


for estimator, estimator_file in ESTIMATORS.items():

    rule:
        name: f"methods_run_{estimator}"
        input: estimator_file
        output: WORK / "methods" / f"{estimator}.csv"
        params: {**BENCHMARK, "estimator": estimator}
        resources: mem_mb=1500, runtime=60
        priority: int(estimator in ("default", "rejection"))  # the longest start first
        script: "../beyond/methods/scripts/trials.py"


rule methods_benchmark:
    """Every estimator's error and cost. The times differ on every run, and are kept apart."""
    input: [WORK / "methods" / f"{estimator}.csv" for estimator in ESTIMATORS]
    output:
        table("methods/work_precision"),
        table("methods/summary"),
        table("methods/declined"),
        table("timings/methods"),
        table("timings/methods_summary"),
    script: "../beyond/methods/scripts/collect.py"


rule plot_methods_variates:
    """RMSE against random variates."""
    input: table("methods/work_precision")
    output: figure("methods/work_precision")
    params: {"cost": "variates", "label": "Random variates"}
    script: "../beyond/methods/scripts/plot_errors.py"


rule plot_methods_time:
    """RMSE against CPU time."""
    input: table("timings/methods")
    output: figure("timings/methods")
    params: {"cost": "seconds", "label": "CPU seconds"}
    script: "../beyond/methods/scripts/plot_errors.py"


rule methods_levels:
    """The multilevel estimator's variances, beside published ones."""
    input: "workflow/beyond/methods/published_levels.csv"
    output: table("methods/levels")
    script: "../beyond/methods/scripts/level_variances.py"
