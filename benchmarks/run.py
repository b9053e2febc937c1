"""Measure everything, and write docs/performance.md and the README's table of speeds.

With the names of sections, measure only those and print their tables.
"""

import argparse
import os
import platform
import re
import tempfile
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from pathlib import Path

from llvmlite.binding import get_host_cpu_name

import against_decisions
import against_peers
import corners
import drawdown
import greeks
import kernels
import races
import sharing
import sweep
import waiting
from supremum.files.writing import replacing
from timing import Row

HERE = Path(__file__).parent
README, PAGE = HERE.parent / "README.md", HERE.parent / "docs" / "performance.md"
MARKED = re.compile(r"(<!-- speed: .*?-->\n).*?(\n<!-- end of speed -->)", re.S)

Tables = dict[str, list[Row]]  # by their fields in performance.md


def markdown(rows: list[Row]) -> str:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(row.values() for row in rows)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def sections(python: str, found: list[races.Race]) -> dict[str, Callable[[], Tables]]:
    """Return what measures each section. Those with rivals also add their races to `found`."""

    def against(name: str, measure: Callable[[], list[races.Race]]) -> Tables:
        found.extend(new := measure())
        return {name: races.in_full(new)}

    def processes() -> Tables:
        with tempfile.TemporaryDirectory() as folder:
            return {"starts": waiting.starts(Path(folder)), "files": waiting.files(Path(folder))}

    with_rivals = {
        "simulations": partial(against_peers.simulations, python),
        "references": against_peers.references,
        "closed_forms": partial(against_peers.closed_forms, python),
        "arrays": against_peers.arrays,
        "passages": against_peers.passages,
        "distributions": partial(against_decisions.run, python),
        "reading": against_peers.reading,
    }
    return {name: partial(against, name, measure) for name, measure in with_rivals.items()} | {
        "sharing": lambda: {"sharing": sharing.run()},
        "drawdown": lambda: {"drawdown": drawdown.run()},
        "corners": lambda: dict(zip(("corners", "slow_corners"), corners.run(), strict=True)),
        "kernels": lambda: {
            "kernels": [*kernels.against_numpy(), kernels.many_dates(), *kernels.threads()],
            "costs": kernels.costs(),
        },
        "greeks": lambda: {
            "greek_costs": greeks.costs(),
            "greek_rivals": greeks.against_quantlib(python),
        },
        "sweep": lambda: {"sweep": sweep.run()},
        "waiting": processes,
    }


def machine() -> str:
    peers = [line.replace("==", " ") for line in (HERE / "peers.txt").read_text().splitlines()[1:]]
    packages = [f"{name} {version(name)}" for name in ("numpy", "numba")]
    return (
        f"{os.cpu_count()} cores ({get_host_cpu_name()}), {platform.system()}, "
        f"Python {platform.python_version()}, {', '.join(packages + peers)}"
    )


def write(tables: Tables) -> None:
    fields = {name: markdown(rows) for name, rows in tables.items()}
    page = (
        (HERE / "performance.md")
        .read_text("utf-8")
        .format(machine=machine(), cap=corners.CAP, **fields)
    )
    readme = MARKED.sub(lambda x: f"{x[1]}\n{fields['summary']}\n{x[2]}", README.read_text("utf-8"))
    for path, text in (PAGE, page), (README, readme):
        with replacing(path) as unfinished:
            unfinished.write_text(text, "utf-8")


def show(tables: Tables) -> Tables:
    for rows in filter(None, tables.values()):
        print(markdown(rows), end="\n\n", flush=True)
    return tables


def main() -> None:
    names = list(sections("", []))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("python", help="the Python of the peers' environment")
    parser.add_argument("section", nargs="*", help=f"any of: {', '.join(names)}")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.section if name not in names]:
        parser.error(f"there is no section {unknown[0]!r}; choose from {', '.join(names)}")

    tables, found = {}, []
    for name in arguments.section or names:
        started = time.perf_counter()
        tables |= show(sections(arguments.python, found)[name]())
        print(f"({name} took {time.perf_counter() - started:.0f} s)", end="\n\n", flush=True)
    tables |= show({"targets": races.targets(found), "summary": races.summary(found)})
    if not arguments.section:
        write(tables)


if __name__ == "__main__":
    main()
