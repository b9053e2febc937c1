"""What a sampler of extremes returns."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from supremum._checks import Array
from supremum.montecarlo.driver import block_size
from supremum.montecarlo.moments import effective_size
from supremum.montecarlo.stream import Stream
from supremum.processes import Brownian


class Block(NamedTuple):
    """One block of draws. A float stands for a value that they all share."""

    extreme: Array
    terminal: Array
    weight: Array | float
    variates: Array | float
    time: Array | None = None


class Sampler(NamedTuple):
    """A way to draw blocks of states, and the block size that suits it."""

    draw: Callable[[Stream, int], Block]
    block: int
    bias: float = 0.0  # a bound on what a truncation changes, as a share of a typical payoff
    # The same draws, checked and written straight into arrays of extremes and of terminal values.
    write: Callable[[Stream, Array, Array], Block] | None = None


def from_brownian(
    draw_maximum: Callable[[Stream, int, float], Block], process: Brownian, side: int
) -> Sampler:
    """Turn a sampler of Brownian motion's maximum into one of the model's maximum or minimum.

    `draw_maximum` takes the stream, the number of draws and the drift; the volatility is one.
    """
    drift = side * process.drift

    def draw(stream: Stream, n: int) -> Block:
        top, end, weight, variates, _ = draw_maximum(stream, n, drift)
        if side < 0:
            top, end = -top, -end
        return Block(process.state(top), process.state(end), weight, variates)

    return Sampler(draw, block_size())


@dataclass(frozen=True)
class Draws:
    """Joint draws of a path's extreme and its terminal value.

    The mean of ``weight * f(extreme, terminal)`` estimates the expectation of f.

    Attributes
    ----------
    extreme : ndarray
        The maximum or minimum, the starting value included.
    terminal : ndarray
        The value at the horizon.
    weight : ndarray
        All 1, and read-only, for an unweighted method.
    variates : ndarray
        The Gaussian variates that each draw took, counting an exponential as two.
    method : str
        The name of the sampler.
    time : ndarray or None
        When the extreme is first reached, if that was asked for.

    Examples
    --------
    >>> draws = sup.sample_maximum(sup.GBM(100, 0.05, 0.2), horizon=1.0, n=10**5, rng=1)
    >>> round(float((draws.weight * (draws.extreme - draws.terminal)).mean()))  # peak to close
    15
    """

    extreme: Array
    terminal: Array
    weight: Array
    variates: Array
    method: str
    time: Array | None = None

    @property
    def effective_n(self) -> float:
        """Kish's effective sample size: the weights' squared sum over their sum of squares."""
        return effective_size(self.weight)
