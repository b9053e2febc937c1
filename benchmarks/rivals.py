"""Runs a job in the peers' environment, and sees that a rival priced the same contract."""

import json
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np


def peer(python: str, job: str, script: str = "peer_jobs.py") -> Any:
    command = [python, Path(__file__).with_name(script), job]
    one_thread = os.environ | {"OMP_NUM_THREADS": "1"}
    output = subprocess.run(command, stdout=subprocess.PIPE, check=True, text=True, env=one_thread)
    return json.loads(output.stdout.splitlines()[-1])


def require_same_contract(who: str, value: float, variance: float, exact: float) -> None:
    if not abs(value - exact) <= 6 * variance**0.5 + 1e-9 * exact:  # a NaN fails too
        raise RuntimeError(f"{who} gives {value} +- {variance**0.5:.2g}, but the price is {exact}")


def require_close(who: str, theirs: Any, ours: Any, tolerance: float) -> None:
    if not np.allclose(theirs, ours, rtol=tolerance, atol=0):
        raise RuntimeError(f"{who} gives {theirs}, but we give {ours}")
