"""`supremum ohlc`: volatility and tests of the model from a file of price bars."""

import io
import math
import os
from argparse import Namespace
from pathlib import Path
from typing import Any

from supremum import market
from supremum._checks import choice, own_warnings, positive
from supremum.cli import OK, output, pairs
from supremum.files.formats import check_writable
from supremum.files.writing import write_whole
from supremum.montecarlo.estimate import with_error

_PICTURES = ("png", "pdf", "svg", "jpg", "jpeg")


def run(options: Namespace) -> int:
    """Run the command and return its exit status."""
    positive("--periods-per-year", options.periods_per_year)
    output.check_destinations(options.file, options.output, options.plot)
    check_writable(options.output)
    columns = pairs(options.columns, "date=Day,close=Last")
    if options.plot is not None:
        picture = choice("--plot's ending", Path(options.plot).suffix[1:].lower(), _PICTURES)
    names = "ticker", "date_order", "drop_impossible", "duplicates", "decimal", "encoding", "sheet"
    reading = {name: getattr(options, name) for name in names}
    analysis = {"periods_per_year": options.periods_per_year, "trades": options.trades}

    try:
        with own_warnings() as warned:
            bars = market.read_ohlc(options.file, columns=columns, **reading)
            table = market.summary(bars, **analysis)
            if options.plot is not None:
                _save(options.plot, picture, bars, options.window, **analysis)
    finally:
        for message in warned:
            output.say("warning", message)
    for note in bars.attrs["notes"]:
        output.say("note", note)

    rows = list(table.itertuples(index=False))
    if not output.is_for_reading(options.output):
        cells = [
            [name, _text(value, 10), _text(error, 4), note] for name, value, error, note in rows
        ]
        values = [[None if cell != cell else cell for cell in row] for row in rows]
        output.write(options.output, [list(table), *cells], [list(table), *values])
    else:
        cells = [
            [name, with_error(value, error) if error > 0 else _text(value, 2), note]
            for name, value, error, note in rows
        ]
        output.show([["quantity", "value", "note"], *cells], numeric=["value"])
    return OK


def _save(path: str, kind: str, *arguments: Any, **options: Any) -> None:
    os.environ["MPLBACKEND"] = "agg"  # never a window, nor the backend of a notebook that ran us
    import matplotlib.pyplot as plt

    figure, picture = market.plot(*arguments, **options), io.BytesIO()
    figure.savefig(picture, format=kind, dpi=150)
    plt.close(figure)
    write_whole(path, picture.getvalue())


def _text(value: float, digits: int) -> str:
    if math.isnan(value):
        return ""
    return f"{value:.0f}" if value.is_integer() else f"{value:.{digits}g}"
