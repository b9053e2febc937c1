"""One look for every figure. Series differ by marker and dash as well as by colour."""

from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from cycler import cycler
from matplotlib.figure import Figure

from replication.job import Job
from supremum.files.writing import replacing

# The defaults come first, so that the user's own matplotlibrc changes nothing.
plt.style.use(["default", Path(__file__).with_name("matplotlibrc")])

COLOURS = plt.rcParams["axes.prop_cycle"].by_key()["color"]
MARKERS = ["o", "s", "^", "D", "v", "P"]
DASHES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 3))]
GREY, SHADE = "0.4", "0.82"
ERROR_BAR = 1.96  # standard errors

plt.rcParams["axes.prop_cycle"] += cycler(linestyle=DASHES)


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
