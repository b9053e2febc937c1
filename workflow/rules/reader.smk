"""What the reader gets: the scorecard, errata, typeset tables, notebooks, article and report."""


rule stamp:
    """The versions of the packages behind the results."""
    output: STAMP
    params: PACKAGES
    script: "../reader/scripts/stamp.py"


rule scorecard:
    """Each printed number against ours, with a computed verdict; and the checks of our own code."""
    input:
        CAPTIONS,
        [tables_of(part) for part in PARTS if PARTS[part].source],
    output:
        table("scorecard"),
        table("checks"),
        table("pooled_tests"),
    script: "../reader/scripts/scorecard.py"


rule claims:
    """Each claim or experiment of the five sources, with a computed verdict."""
    input:
        sources("workflow/papers/*/claims.py"),
        [tables_of(part) for part in PARTS if PARTS[part].source],
        [table(name) for name in ("scorecard", "checks", "pooled_tests", "errata")],
    output: table("claims")
    script: "../reader/scripts/claims.py"


rule errata:
    """Run each formula as printed beside the corrected one."""
    input: sources(*(f"workflow/papers/*/{name}" for name in ["as_printed.py", "errata.md", "printed.csv"]))
    output: table("errata")
    params: {**config["errata"], "experiments": EXPERIMENTS}
    script: "../reader/scripts/errata.py"


rule errata_page:
    """The errata page, with its measurements."""
    input:
        CAPTIONS,
        table("errata"),
        sources("workflow/papers/*/errata.md"),
        introduction="workflow/reader/errata.md",
    output: ERRATA
    script: "../reader/scripts/errata_page.py"


rule tables:
    """Every table as Markdown, LaTeX and CSV."""
    input: [typeset(part, kind) for part in PARTS for kind in ("md", "tex", "csv")]


for part in PARTS:

    rule:
        name: f"typeset_{part}"
        input:
            captions_of(part),
            tables_of(part),
        output:
            md=typeset(part, "md"),
            tex=typeset(part, "tex"),
            csv=typeset(part, "csv"),
        params: {"part": part, "config": EXPERIMENTS}
        script: "../reader/scripts/tables.py"


rule exhibits_page:
    """The manual's list of the tables and figures."""
    input:
        CAPTIONS,
        tables_of("reader"),
    output: EXHIBITS
    params: lambda _: {"makers": makers()}
    script: "../reader/scripts/exhibits_page.py"


rule notebook:
    """Fill in a notebook and execute it."""
    input:
        CAPTIONS,
        TABLES,
        FIGURES,
        MARKET,
        source="workflow/reader/notebooks/{name}.md",
        style="workflow/replication/matplotlibrc",
    output: OUT / "notebooks" / "{name}.ipynb"
    params: {"config": EXPERIMENTS}
    script: "../reader/scripts/execute.py"


rule article:
    """The replication as a paper."""
    input:
        CAPTIONS,
        TABLES,
        FIGURES,
        sources("workflow/papers/*/errata.md", "workflow/beyond/*/section.typ"),
        source="workflow/reader/article.typ",
        references="docs/references.bib",
    output: ARTICLE
    params: lambda _: {"config": EXPERIMENTS, "root": str(OUT), "origins": origins()}
    script: "../reader/scripts/article.py"


rule provenance:
    """The record of this run."""
    input: EVERYTHING
    output: PROVENANCE
    params: lambda _: {"packages": PACKAGES, "seeds": SEEDS, "clocks": str(WORK / "clocks")}
    script: "../reader/scripts/provenance.py"


rule report:
    """One self-contained HTML file with every exhibit."""
    input:
        CAPTIONS,
        TABLES,
        FIGURES,
        provenance=PROVENANCE,
        template="workflow/reader/report.html",
    output: OUT / "report.html"
    params: lambda _: {"makers": makers(), "root": str(OUT), "config": EXPERIMENTS}
    script: "../reader/scripts/report.py"
