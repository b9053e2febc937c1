"""One look for every figure. Series differ by marker and dash as well as by colour."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.figure import Figure

from replication.job import Job
from supremum.files.writing import replacing

COLOURS = ["#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00"]  # Okabe and Ito
MARKERS = ["o", "s", "^", "D", "v", "P"]
DASHES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3))]
GREY, SHADE = "0.4", "0.82"
ERROR_BAR = 1.96  # standard errors

plt.rcParams.update(
    {
        "axes.prop_cycle": cycler(color=COLOURS, linestyle=DASHES),
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlesize": 10,
        "errorbar.capsize": 2,
        "figure.constrained_layout.use": True,
        "figure.dpi": 100,
        "font.size": 9,
        "legend.fontsize": 8,
        "legend.frameon": False,
        "lines.linewidth": 1.3,
        "lines.markersize": 4.5,
        "pdf.fonttype": 42,
    }
)


def panels(columns: int = 1, rows: int = 1, **options: Any) -> tuple[Figure, Any]:
    """Return a figure as wide as a page's text, and its axes."""
    width = 5.2 if columns == 1 else 7.6
    return plt.subplots(rows, columns, figsize=(width, 3.2 if rows == 1 else 2.6 * rows), **options)


def series(k: int, line: bool = True, hollow: bool = False) -> dict[str, Any]:
    """Return the look of the k-th series. A paper's own numbers are drawn hollow."""
    look = {"color": COLOURS[k], "marker": MARKERS[k], "linestyle": DASHES[k] if line else "none"}
    return {**look, "markerfacecolor": "none", "markersize": 8} if hollow else look


def points(
    axes: Any, x: Any, y: Any, std_error: Any, k: int, label: str, line: bool = False
) -> None:
    """Draw estimates with their 95% intervals."""
    axes.errorbar(x, y, ERROR_BAR * std_error, label=label, elinewidth=0.9, **series(k, line))


def save(job: Job, figure: Figure) -> None:
    """Write the figure to each of the job's outputs, with no date or version inside."""
    for path in job.output:
        kind = Path(path).suffix[1:]
        blank = ["Software"] if kind == "png" else ["CreationDate", "Creator", "Producer"]
        with replacing(path) as partial:
            figure.savefig(partial, format=kind, dpi=160, metadata=dict.fromkeys(blank))
