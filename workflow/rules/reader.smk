"""What the reader gets: the scorecard, errata, notebooks, typeset tables and the report."""


rule stamp:
    """The versions of the packages behind the results."""
    output: STAMP
    params: PACKAGES
    script: "../reader/scripts/stamp.py"


rule scorecard:
    """Published against ours, with computed verdicts."""
    input:
        [path for path in TABLES if path != table("scorecard")],
        sources("workflow/papers/*/findings.py"),
        published=sources("workflow/papers/*/printed.csv"),
    output: table("scorecard")
    params: {"checks": CHECKS}
    script: "../reader/scripts/scorecard.py"


rule scorecard_times:
    """The same for the printed run times, which differ on every run."""
    input:
        [table(f"timings/chen_huang_table{number}") for number in (1, 2, 3)],
        sources("workflow/papers/*/findings.py"),
        published=["workflow/papers/chen_huang/printed_times.csv"],
    output: table("timings/scorecard")
    params: {"checks": {}}
    script: "../reader/scripts/scorecard.py"


rule notebook:
    """Execute a notebook."""
    input:
        TABLES,
        FIGURES,
        sources("workflow/reader/notebook.py", "workflow/beyond/market/stocks.py", "src/supremum/market/*.py"),
        source="workflow/reader/notebooks/{name}.md",
    output: OUT / "notebooks" / "{name}.ipynb"
    script: "../reader/scripts/execute.py"


rule errata:
    """Run each misprinted formula beside the right one."""
    input: sources("workflow/papers/*/as_printed.py")
    output: table("errata")
    params: {**config["errata"], "papers": PAPERS, "experiments": {name: config[name] for name in SEEDS}}
    script: "../reader/scripts/errata.py"


rule errata_page:
    """The errata page, with its measured misses."""
    input:
        table("errata"),
        parts=[f"{folder}/errata.md" for folder in ["workflow/reader", *map(FOLDERS.get, PAPERS)]],
    output: ERRATA
    script: "../reader/scripts/errata_page.py"


rule tables:
    """Every table as Markdown and as LaTeX."""
    input: TABLES
    output:
        markdown=TYPESET["md"],
        latex=TYPESET["tex"],
    params: EXHIBITS["tables"]
    script: "../reader/scripts/tables.py"


rule provenance:
    """The record of this run."""
    input: EVERYTHING
    output: PROVENANCE
    params: lambda _: {"packages": PACKAGES, "seeds": SEEDS, "clocks": str(WORK / "clocks")}
    script: "../reader/scripts/provenance.py"


rule report:
    """One self-contained HTML file with every exhibit."""
    input:
        TABLES,
        FIGURES,
        provenance=PROVENANCE,
        template="workflow/reader/report.html",
    output: OUT / "report.html"
    params: lambda _: {"exhibits": EXHIBITS, "makers": makers(), "root": str(OUT)}
    script: "../reader/scripts/report.py"
