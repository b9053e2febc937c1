"""Where the commands' results and messages go."""

import os
import sys
import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from supremum.files.writing import csv_text, replacing


def _printable(text: str) -> str:
    """Keep a file's control characters from steering the terminal."""
    return "".join(c if c.isprintable() else " " for c in text)


def say(kind: str, message: object) -> None:
    """Write a note, a warning or an error to standard error."""
    print(f"supremum: {kind}: {_printable(str(message))}", file=sys.stderr)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Yield a list that receives each distinct warning, even if the block fails."""
    messages: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            yield messages
        finally:
            ours = (str(w.message) for w in caught if issubclass(w.category, UserWarning))
            messages += dict.fromkeys(ours)


def check_destination(option: str, path: str | None, source: str) -> None:
    """Refuse, before any work is done, a file that cannot be written or that is the input."""
    if path is None:
        return
    target = Path(path)
    if target.is_dir() or not target.resolve().parent.is_dir():
        raise ValueError(f"{option} must name a file in a folder that exists, not {path!r}")
    if target.is_file() and os.path.exists(source) and target.samefile(source):
        raise ValueError(f"{option} would overwrite the input file {source}")
    needed = [target] if target.exists() else []
    needed += [target.resolve().parent] if target.is_file() or not needed else []
    if not all(os.access(place, os.W_OK) for place in needed):
        raise ValueError(f"{option} cannot be written to {path}: permission denied")


def wants_csv(path: str | None) -> bool:
    """Return whether the result goes to a file or a pipe, not to a terminal."""
    return path is not None or not sys.stdout.isatty()


def write_csv(rows: Sequence[Sequence[str]], path: str | None) -> None:
    """Write the rows, header first, as UTF-8."""
    data = csv_text(rows).encode()
    if path is None:
        sys.stdout.buffer.write(data)
        sys.stdout.flush()
    else:
        with replacing(path) as partial:
            partial.write_bytes(data)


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
