"""What the reader gets: the scorecard, errata, notebooks, typeset tables and the report."""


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
        helpers("notebook", "stocks", "style", "tables"),
        TABLES,
        FIGURES,
        source="workflow/notebooks/{name}.md",
    output: OUT / "notebooks" / "{name}.ipynb"
    log: log("notebook_{name}")
    benchmark: clock("notebook_{name}")
    conda: ENVIRONMENT
    script: "../scripts/reader/execute.py"


rule errata:
    """Run each misprinted formula beside the right one."""
    input:
        MARKET,
        sources("workflow/replication/misprints/*.py"),
        helpers("statistics", "chen_huang", "mean_shift", "short_rates", "sigman", "trinomial"),
    output: table("errata")
    params: {**config["errata"], "experiments": {name: config[name] for name in SEEDS}}
    log: log("errata")
    benchmark: clock("errata")
    conda: ENVIRONMENT
    script: "../scripts/reader/errata.py"


rule errata_page:
    """The errata page, with its measured misses."""
    input:
        helpers("job", "tables"),
        table("errata"),
        template="workflow/templates/errata.md",
    output: ERRATA
    log: log("errata_page")
    benchmark: clock("errata_page")
    conda: ENVIRONMENT
    script: "../scripts/reader/errata_page.py"


rule tables:
    """Every table as Markdown and as LaTeX."""
    input:
        helpers("job", "tables"),
        TABLES,
    output:
        markdown=TYPESET["md"],
        latex=TYPESET["tex"],
    params: EXHIBITS["tables"]
    log: log("tables")
    benchmark: clock("tables")
    conda: ENVIRONMENT
    script: "../scripts/reader/tables.py"


rule provenance:
    """The record of this run."""
    input: EVERYTHING
    output: PROVENANCE
    params: lambda _: {"packages": PACKAGES, "seeds": SEEDS, "clocks": str(WORK / "clocks")}
    log: log("provenance")
    benchmark: clock("provenance")
    conda: ENVIRONMENT
    script: "../scripts/reader/provenance.py"


rule report:
    """One self-contained HTML file with every exhibit."""
    input:
        helpers("job", "tables", "verdict"),
        TABLES,
        FIGURES,
        provenance=PROVENANCE,
        template="workflow/templates/report.html",
    output: OUT / "report.html"
    params: lambda _: {"exhibits": EXHIBITS, "makers": makers(), "root": str(OUT)}
    log: log("report")
    benchmark: clock("report")
    conda: ENVIRONMENT
    script: "../scripts/reader/report.py"
