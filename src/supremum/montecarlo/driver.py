"""Splits a sample into blocks, gives each its own stream and runs them on threads.

A block's size and seed never depend on the number of threads, and results come back in order, so
one seed gives the same numbers for any `workers`.
"""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from supremum._checks import count
from supremum._machine import cores
from supremum.montecarlo.progress import progress
from supremum.montecarlo.stream import Stream, new_stream

Result = TypeVar("Result")

_LARGEST_BLOCK = 2**17  # long enough that threads seldom meet at Python's lock
_VALUES_HELD = 2**20  # at most this many in each array of a block
_STEPS_TAKEN = 2**26  # so that a block ends, and Ctrl-C is heard, in a fraction of a second

# Freeing one large array makes glibc keep, and reuse, the memory of all smaller ones. Otherwise
# each block returns its arrays to the system and the next pays a page fault for every 4 KiB.
np.empty(30 * 2**20, np.uint8)


def block_size(steps: float = 1, held: float = 1) -> int:
    """Return a power of two, for samples that each take `steps` and keep `held` values."""
    return 2 ** int(np.log2(max(1, min(_LARGEST_BLOCK, _STEPS_TAKEN / steps, _VALUES_HELD / held))))


@dataclass(frozen=True)
class Driver:
    """A source of independent runs, made from the `rng` and `workers` arguments."""

    seeds: np.random.SeedSequence
    workers: int

    @classmethod
    def of(cls, rng: Any, workers: int | None) -> "Driver":
        """Check the arguments. A Generator is advanced, as any use of it would."""
        workers = cores() if workers is None else workers
        try:
            entropy = np.random.default_rng(rng).integers(2**32, size=4, dtype=np.uint32)
        except (TypeError, ValueError) as error:
            raise type(error)(f"rng must be a seed or a Generator, not {rng!r}: {error}") from None
        return cls(np.random.SeedSequence(entropy), count("workers", workers, most=1024))

    def stream(self) -> Stream:
        """Return a fresh stream, for work too small to split."""
        return new_stream(self.seeds.spawn(1)[0])

    def map(self, task: Callable[[Stream, slice], Result], n: int, block: int) -> Iterator[Result]:
        """Yield `task(stream, rows)` for each block of rows out of n, in order."""
        run = self.seeds.spawn(1)[0]

        def work(start: int) -> Result:
            seed = np.random.SeedSequence(run.entropy, spawn_key=(*run.spawn_key, start // block))
            return task(new_stream(seed), slice(start, min(start + block, n)))

        starts = range(0, n, block)
        threads = min(self.workers, len(starts))
        results = map(work, starts) if threads == 1 else _threaded(work, starts, threads)
        return progress(results, len(starts), "Simulating")

    def fill(self, task: Callable[[Stream, slice], None], n: int, block: int) -> None:
        """Run a task that writes its own rows of the output."""
        deque(self.map(task, n, block), maxlen=0)


def common_seed(rng: Any) -> Any:
    """Return a seed with which several runs draw the same random numbers."""
    is_seed = isinstance(rng, int | np.integer | np.random.SeedSequence)
    return rng if is_seed else Driver.of(rng, 1).seeds.generate_state(4)


def _threaded(work: Callable[[int], Result], starts: range, threads: int) -> Iterator[Result]:
    # Only a few blocks are queued at a time, so memory does not grow with the sample.
    pool = ThreadPoolExecutor(threads)
    queued: deque[Future[Result]] = deque()
    try:
        for start in starts:
            queued.append(pool.submit(copy_context().run, work, start))  # for `warn`
            if len(queued) > 4 * threads:
                yield queued.popleft().result()
        while queued:
            yield queued.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
