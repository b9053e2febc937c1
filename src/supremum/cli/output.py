"""Where the commands' results and messages go."""

import os
import sys
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from supremum.files.formats import typed_bytes
from supremum.files.writing import csv_text, open_descriptor, write_whole

_LONGEST = 2000  # characters of a message


def _printable(text: str) -> str:
    """Keep a file's control characters from steering the terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def say(kind: str, message: object) -> None:
    """Write a note, a warning or an error to standard error. If that is broken, carry on."""
    if sys.stderr is None:
        return
    try:
        print(
            f"supremum: {kind}: {_printable(str(message)[:_LONGEST])}", file=sys.stderr, flush=True
        )
    except OSError:
        silence(sys.stderr)


def silence(stream: Any) -> None:
    """Send what is left of a broken stream nowhere, so that the last flush is quiet."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def check_destinations(source: str, output: str | None, plot: str | None = None) -> None:
    """Refuse, before any work is done, a file that cannot be written or that is another's."""
    if output is None and sys.stdout is None:
        raise ValueError("standard output is closed; give --output")
    taken = {"the input file": source}
    for option, path in ("--output", output), ("--plot", plot):
        if path is not None:
            _check_writable(option, path)
            for name, other in taken.items():
                if _is_same_file(path, other):
                    raise ValueError(f"{option} would overwrite {name} {other}")
            taken[option] = path
    if plot is not None and output is None and open_descriptor(plot) == 1:
        raise ValueError("--plot would be mixed with the table on standard output")


def _is_same_file(first: str, second: str) -> bool:
    if os.path.exists(first) and os.path.exists(second):
        return os.path.isfile(first) and os.path.samefile(first, second)
    return os.path.realpath(first) == os.path.realpath(second)


def _check_writable(option: str, path: str) -> None:
    with suppress(FileNotFoundError, NotADirectoryError):
        os.stat(path)  # a loop of links, or too long a name, fails here
    if open_descriptor(path) is not None:
        return
    target, folder = Path(path), Path(os.path.realpath(path)).parent
    if target.is_dir() or not folder.is_dir():
        raise ValueError(f"{option} must name a file in a folder that exists, not {path!r}")
    needed = [target] if target.exists() else []
    needed += [folder] if target.is_file() or not needed else []
    if not all(os.access(place, os.W_OK) for place in needed):
        raise ValueError(f"{option} cannot be written to {path}: permission denied")


def is_for_reading(path: str | None) -> bool:
    """Return whether the result goes to a terminal, not to a file or a pipe."""
    return path is None and sys.stdout.isatty()


def write(
    path: str | None, texts: Sequence[Sequence[str]], values: Iterable[Sequence[Any]]
) -> None:
    """Write the rows, header first: their values to a workbook or Parquet, or their text as CSV."""
    data = typed_bytes(path, values) or csv_text(texts).encode()
    write_whole(sys.stdout.fileno() if path is None else path, data)


def show(rows: Sequence[Sequence[str]], numeric: Collection[str]) -> None:
    """Draw the rows, header first, on the terminal. Numbers never wrap."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for name in rows[0]:
        is_number = name in numeric
        table.add_column(
            name, justify="right" if is_number else "left", no_wrap=is_number, overflow="fold"
        )
    for row in rows[1:]:
        table.add_row(*(Text(_printable(cell)) for cell in row))
    Console().print(table)
