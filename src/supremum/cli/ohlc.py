"""`supremum ohlc`: volatility and tests of the model from a file of price bars."""

import math
from argparse import Namespace
from pathlib import Path
from typing import Any

from supremum import market
from supremum._checks import choice, positive
from supremum.cli import OK, output
from supremum.files.writing import replacing
from supremum.montecarlo.estimate import with_error

_PICTURES = ("png", "pdf", "svg", "jpg", "jpeg")


def run(options: Namespace) -> int:
    """Run the command and return its exit status."""
    positive("--periods-per-year", options.periods_per_year)
    for option, path in ("--output", options.output), ("--plot", options.plot):
        output.check_destination(option, path, options.file)
    if options.plot is not None:
        picture = choice("--plot's ending", Path(options.plot).suffix[1:].lower(), _PICTURES)
    names = "ticker", "date_order", "drop_impossible", "decimal", "encoding"
    reading = {name: getattr(options, name) for name in names}
    analysis = {"periods_per_year": options.periods_per_year, "trades": options.trades}

    try:
        with output.collected_warnings() as warned:
            bars = market.read_ohlc(options.file, columns=_columns(options.columns), **reading)
            table = market.summary(bars, **analysis)
            if options.plot is not None:
                _save(options.plot, picture, bars, options.window, **analysis)
    finally:
        for message in warned:
            output.say("warning", message)
    for note in bars.attrs["notes"]:
        output.say("note", note)

    rows = list(table.itertuples(index=False))
    if output.wants_csv(options.output):
        cells = [
            [name, _text(value, 10), _text(error, 4), note] for name, value, error, note in rows
        ]
        output.write_csv([list(table), *cells], options.output)
    else:
        cells = [
            [name, with_error(value, error) if error > 0 else _text(value, 2), note]
            for name, value, error, note in rows
        ]
        output.show([["quantity", "value", "note"], *cells], numeric=["value"])
    return OK


def _save(path: str, kind: str, *arguments: Any, **options: Any) -> None:
    import matplotlib.pyplot as plt

    plt.switch_backend("agg")  # never open a window
    figure = market.plot(*arguments, **options)
    with replacing(path) as partial:
        figure.savefig(partial, format=kind, dpi=150)
    plt.close(figure)


def _columns(text: str | None) -> dict[str, str]:
    pairs = [pair.partition("=") for pair in text.split(",")] if text else []
    if not all(title.strip() for _, _, title in pairs):
        raise ValueError(f"--columns must look like date=Day,close=Last, not {text!r}")
    return {role.strip().lower(): title.strip() for role, _, title in pairs}


def _text(value: float, digits: int) -> str:
    if math.isnan(value):
        return ""
    return f"{value:.0f}" if value.is_integer() else f"{value:.{digits}g}"
