"""A progress bar that appears only on a terminal, and only once a run has proved long."""

import sys
import threading
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

_PATIENCE = 1.0  # seconds
_one_bar = threading.Lock()


def progress(items: Iterable[Item], total: int, description: str) -> Iterator[Item]:
    """Yield the items, with a bar on standard error if they are slow to come."""
    remaining = iter(items)
    on_terminal = sys.stderr is not None and sys.stderr.isatty()
    deadline = time.monotonic() + _PATIENCE
    for done, item in enumerate(remaining, 1):
        yield item
        if on_terminal and time.monotonic() > deadline and _one_bar.acquire(blocking=False):
            try:
                yield from _with_bar(remaining, done, total, description)
            finally:
                _one_bar.release()


def _with_bar(items: Iterator[Item], done: int, total: int, description: str) -> Iterator[Item]:
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        yield from bar.track(items, total=total, completed=done, description=description)
