"""Measure everything, and write docs/performance.md: ``run.py PYTHON_OF_THE_PEERS``."""

import os
import platform
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from llvmlite.binding import get_host_cpu_name

import against_peers
import greeks
import kernels
import sweep
import waiting
from supremum.files.writing import replacing
from timing import Row

HERE = Path(__file__).parent


def table(rows: list[Row]) -> str:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(row.values() for row in rows)]
    text = "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
    print(text, end="\n\n", flush=True)
    return text


def main(python: str) -> None:
    fields = {
        "simulations": table(against_peers.simulations(python)),
        "references": table(against_peers.references(python)),
        "reading": table(against_peers.reading()),
    }
    fields["costs"] = table(kernels.costs())
    fields["greek_costs"] = table(greeks.costs())
    fields["greek_rivals"] = table(greeks.against_quantlib(python))
    fields["sweep"] = table(sweep.run())
    targets = [*kernels.against_numpy(), kernels.many_dates(), *kernels.threads()]
    with tempfile.TemporaryDirectory() as folder:
        targets += waiting.starts(Path(folder))
        fields["files"] = table(waiting.files(Path(folder)))
    fields["targets"] = table(targets)

    peers = [line.replace("==", " ") for line in (HERE / "peers.txt").read_text().splitlines()[1:]]
    packages = [f"{name} {version(name)}" for name in ("numpy", "numba")]
    fields["machine"] = (
        f"{os.cpu_count()} cores ({get_host_cpu_name()}), {platform.system()}, "
        f"Python {platform.python_version()}, {', '.join(packages + peers)}"
    )
    with replacing(HERE.parent / "docs" / "performance.md") as partial:
        partial.write_text((HERE / "performance.md").read_text("utf-8").format(**fields), "utf-8")


if __name__ == "__main__":
    main(sys.argv[1])
