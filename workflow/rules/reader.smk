"""What the reader gets: the scorecard and the notebooks."""


rule stamp:
    """The versions of the packages behind the results."""
    output: STAMP
    params: PACKAGES
    log: log("stamp")
    benchmark: clock("stamp")
    conda: ENVIRONMENT
    script: "../scripts/reader/stamp.py"


rule scorecard:
    """Published against ours, with computed verdicts."""
    input:
        helpers("job", "findings", "verdict", "chen_huang"),
        [path for path in TABLES if path != table("scorecard")],
        published=expand("workflow/published/{paper}.csv", paper=["calvin", "chen_huang", "mcleish"]),
    output: table("scorecard")
    params: {"checks": CHECKS}
    log: log("scorecard")
    benchmark: clock("scorecard")
    conda: ENVIRONMENT
    script: "../scripts/reader/scorecard.py"


rule scorecard_times:
    """The same for the printed run times, which differ on every run."""
    input:
        helpers("job", "findings", "verdict"),
        [table(f"timings/chen_huang_table{number}") for number in (1, 2, 3)],
        published=["workflow/published/chen_huang_times.csv"],
    output: table("timings/scorecard")
    params: {"checks": {}}
    log: log("scorecard_times")
    benchmark: clock("scorecard_times")
    conda: ENVIRONMENT
    script: "../scripts/reader/scorecard.py"


rule notebook:
    """Execute a notebook."""
    input:
        MARKET,
        helpers("notebook", "style", "tables"),
        TABLES,
        FIGURES,
        source="workflow/notebooks/{name}.md",
    output: OUT / "notebooks" / "{name}.ipynb"
    log: log("notebook_{name}")
    benchmark: clock("notebook_{name}")
    conda: ENVIRONMENT
    script: "../scripts/reader/notebook.py"
