"""What a user waits for, and the memory that it takes: whole processes, on all cores."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from jobs import write_bars, write_book
from timing import Row, duration, target

_PRICE = "import supremum as s; s.price(s.FloatingLookback('put', 1), s.GBM(50, 0.1, 0.4), {n})"
# A child's peak memory would start from this large process's, so a small one stands in between.
_MEASURE = (
    "import resource, subprocess, sys; "
    "subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def run(*arguments: Any, cache: Path | None = None, repeats: int = 1) -> tuple[float, float]:
    """Return the least seconds and peak MiB of a Python process."""
    command = [sys.executable, "-S", "-c", _MEASURE, sys.executable, *arguments]
    environment, found = os.environ | ({"NUMBA_CACHE_DIR": str(cache)} if cache else {}), []
    for _ in range(repeats):
        started = time.perf_counter()
        peak = subprocess.run(command, env=environment, stdout=subprocess.PIPE, check=True).stdout
        found.append(
            (
                time.perf_counter() - started,
                int(peak) / 2 ** (20 if sys.platform == "darwin" else 10),
            )
        )
    return min(found)


def starts(folder: Path) -> list[Row]:
    cold, _ = run("-c", _PRICE.format(n=None), cache=folder)
    warm, _ = run("-c", _PRICE.format(n=None), cache=folder, repeats=5)
    small, large = (run("-c", _PRICE.format(n=n), cache=folder)[1] for n in (10**7, 10**8))
    memory = f"{large:.0f} MiB against {small:.0f} MiB"
    return [
        target(
            "10^8 samples in `price`",
            "peak memory at 10^7",
            memory,
            "within 5%, and under 500 MiB",
            large < min(500, 1.05 * small),
        ),
        target("First price, with nothing compiled", "", duration(cold), "under 15 s", cold < 15),
        target("First price, warm", "", duration(warm), "under 2 s", warm < 2),
    ]


def files(folder: Path) -> list[Row]:
    rng, contracts = np.random.default_rng(1), folder / "contracts.csv"
    book = pd.read_csv(Path(__file__).parents[1] / "examples" / "contracts.csv", dtype=str)
    book = book.iloc[np.arange(300) % len(book)]
    book.assign(spot=book.spot.astype(float) * rng.uniform(0.98, 1.02, 300)).to_csv(
        contracts, index=False
    )
    jobs = {
        "`supremum price`, 300 contracts like the example's, each to 0.1%": ["price", contracts],
        "the same with `--reference`": ["price", contracts, "--reference"],
    }
    write_book(path := folder / "book.csv", 10_000)
    jobs["a mixed book of 10,000 under GBM, with `--reference`"] = ["price", path, "--reference"]
    for n in 10**5, 10**6:
        write_bars(path := folder / f"{n}.csv", n)
        jobs[f"`supremum ohlc`, {n:,} bars"] = ["ohlc", path, "--periods-per-year", "525600"]
    jobs["`supremum --help`"] = ["--help"]
    rows = []
    for name, arguments in jobs.items():
        seconds, peak = run("-m", "supremum", *arguments, repeats=2)
        rows.append({"command": name, "time": duration(seconds), "peak memory": f"{peak:.0f} MiB"})
    return rows
