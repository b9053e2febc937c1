"""What the notebooks use to read and show the results that lie beside their folder."""

from pathlib import Path

import pandas as pd
from IPython.display import Image, Markdown

from replication import style
from replication.tables import markdown, typeset

__all__ = ["figure", "result", "scorecard", "show", "style", "tally"]

ROOT = Path("..")


def result(name: str) -> pd.DataFrame:
    return pd.read_csv(ROOT / "results" / f"{name}.csv", dtype={"published": str})


def show(table: pd.DataFrame, *hide: str) -> Markdown:
    return Markdown(markdown(typeset(table, hide)))


def figure(name: str) -> Image:
    return Image(data=(ROOT / "figures" / f"{name}.png").read_bytes(), retina=True)


def scorecard(source: str, *exhibits: str) -> pd.DataFrame:
    """Return one source's rows of the scorecard, or only those of some exhibits."""
    rows = result("scorecard")
    rows = rows[rows.source.str.startswith(source)].drop(columns=["source", "result"])
    rows = rows[rows.exhibit.isin(exhibits)] if exhibits else rows
    return rows.dropna(axis="columns", how="all")


def tally(rows: pd.DataFrame) -> str:
    """Say how many rows have each verdict."""
    return ", ".join(f"{n} {verdict}" for verdict, n in rows.verdict.value_counts().items())
