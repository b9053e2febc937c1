"""Timing on a noisy machine: the jobs take turns, and each keeps its best time."""

import math
import time
from collections.abc import Callable
from typing import Any

Row = dict[str, str]

_TURN = 1e-3  # seconds: a shorter job is repeated, so that reading the clock costs nothing


def best_times(*jobs: Callable[[], Any], rounds: int = 7) -> list[float]:
    """Return each job's least wall time. A first round, which may compile, cannot be the least."""
    best = [math.inf] * len(jobs)
    for _ in range(rounds):
        for k, job in enumerate(jobs):
            started = time.perf_counter()
            job()
            best[k] = min(best[k], time.perf_counter() - started)
    return best


def cpu_times(*jobs: Callable[[], Any], seconds: float = 0.5, rounds: int = 3) -> list[float]:
    """Return each job's least CPU time, over at least so many rounds and seconds."""
    best, done, deadline = [math.inf] * len(jobs), 0, math.inf
    while done < rounds or time.process_time() < deadline:
        for k, job in enumerate(jobs):
            calls, started = 1 + int(_TURN / best[k]), time.process_time()
            for _ in range(calls):
                job()
            best[k] = min(best[k], (time.process_time() - started) / calls)
        done += 1
        if done == 1:  # the first round may have compiled
            deadline = time.process_time() + seconds
    return best


def rounded(value: float) -> str:
    """Write two significant digits, which is all that a timing has."""
    value = float(f"{value:.2g}")
    return f"{value:,.0f}" if value >= 10 else f"{value:#.2g}"


def duration(seconds: float) -> str:
    units = (1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")
    seconds = float(f"{seconds:.2g}")  # so that 999 µs is 1.0 ms
    size, name = next((unit for unit in units if seconds >= unit[0]), units[-1])
    return f"{rounded(seconds / size)} {name}"


def target(job: str, against: str, reached: str, aim: str, met: bool) -> Row:
    return {
        "job": job,
        "against": against,
        "reached": reached,
        "target": aim,
        "met": "yes" if met else "**no**",
    }


def at_least(job: str, against: str, ratio: float, aim: float, unit: str = "") -> Row:
    reached = f"{ratio:.2f}" if ratio < 10 else rounded(ratio)
    return target(job, against, f"{reached}x {unit}".strip(), f"{aim:,}x", ratio >= aim)
