"""Runs a job in the peers' environment, and sees that a rival priced the same contract."""

import json
import subprocess
from pathlib import Path
from typing import Any

import numpy as np


def peer(python: str, job: str) -> list[dict[str, Any]]:
    script = Path(__file__).with_name("peer_jobs.py")
    output = subprocess.run([python, script, job], stdout=subprocess.PIPE, check=True, text=True)
    return json.loads(output.stdout.splitlines()[-1])


def require_same_contract(who: str, value: float, variance: float, exact: float) -> None:
    if not abs(value - exact) <= 6 * variance**0.5 + 1e-9 * exact:  # a NaN fails too
        raise RuntimeError(f"{who} gives {value} +- {variance**0.5:.2g}, but the price is {exact}")


def require_close(who: str, theirs: Any, ours: Any, tolerance: float) -> None:
    if not np.allclose(theirs, ours, rtol=tolerance, atol=0):
        raise RuntimeError(f"{who} gives {theirs}, but we give {ours}")
