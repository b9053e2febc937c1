"""A Brownian bridge between two barriers: McLeish's Theorem 47 and his equation (5.33)."""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import exp
from supremum.montecarlo.stream import Stream, exponential
from supremum.samplers.bridge import excess

_FAINT = 40.0  # a term smaller than exp(-40) of the first is dropped
_NARROWEST = 0.25  # a unit bridge's range is below this with a chance under 1e-30


@kernel
def corridor_chances(
    start: Array, end: Array, duration: Array, lower: float, upper: float
) -> tuple[Array, Array]:
    """Return each bridge's chances of staying inside and of leaving, both to full precision."""
    stays, leaves, width = np.zeros(end.size), np.ones(end.size), upper - lower
    for i in range(end.size):
        x, y, t = start[i] - lower, end[i] - lower, duration[i]
        if not (0.0 < x < width and 0.0 < y < width):
            continue
        if width * width < t:  # narrow: the sine series converges at once, and does not cancel
            for k in range(1, 4):
                wave = k * math.pi / width
                decay = exp(0.5 * ((y - x) ** 2 / t - wave * wave * t))
                stays[i] += math.sin(wave * x) * math.sin(wave * y) * decay
            stays[i] *= 2.0 / width * math.sqrt(2.0 * math.pi * t)
            leaves[i] -= stays[i]
            continue
        total, near, rate = 0.0, 0.0, 2.0 / t
        while rate * near * near < _FAINT:  # wide: reflections, with alternating signs
            far = near + width
            total += exp(-rate * (near + x) * (near + y)) + exp(-rate * (far - x) * (far - y))
            total -= exp(-rate * far * (far + y - x)) + exp(-rate * far * (far + x - y))
            near = far
        stays[i], leaves[i] = max(1.0 - total, 0.0), total
    return stays, leaves


@kernel
def highs_and_lows(
    stream: Stream, start: Array, end: Array, duration: Array
) -> tuple[Array, Array]:
    """Draw each bridge's maximum, and then its minimum given that maximum."""
    high, low = np.empty(end.size), np.empty(end.size)
    for i in range(end.size):
        root = math.sqrt(duration[i])
        rise = abs(end[i] - start[i]) / root if root else 0.0
        above = excess(rise, 1.0, exponential(stream))
        high[i] = max(start[i], end[i]) + root * above
        low[i] = min(start[i], end[i]) - root * depth_below(rise, above, exponential(stream))
    return high, low


@kernel
def depth_below(rise: float, above: float, exponential: float) -> float:
    """Solve -log F = exponential for how far a unit bridge's minimum is below its lower end.

    Newton's method on log F, kept inside a bracket, from where the series' first term is solved.
    """
    least = max(_NARROWEST - rise - above, 0.0)
    low, high = least, math.inf
    depth = max(excess(rise + 2.0 * above, 1.0, exponential + 0.5), 1.0 - rise - above)
    for _ in range(100):
        chance, slope = _deeper_than(rise, above, depth)
        miss = math.log(chance) + exponential if chance > 0.0 else -math.inf
        low, high = (depth, high) if miss > 0.0 else (low, depth)
        step = -miss * chance / slope
        if abs(step) < 1e-8 * depth:  # the error after this step is its square
            return depth + step
        depth += step
        if not low < depth < min(high, 2.0 * low + 4.0):
            depth = 0.5 * (low + min(high, 2.0 * low + 4.0))
    return depth


@inline
def _deeper_than(rise: float, above: float, depth: float) -> tuple[float, float]:
    """Return (5.33) and its derivative in the depth.

    Each image is held as its distance beyond r = 2 high - close, so strong drift loses no digits.
    """
    width, r = rise + above + depth, rise + 2.0 * above
    chance = slope = 0.0
    k, beyond, nearest = 1, 2.0 * depth, 0.0
    while nearest * (r + 0.5 * nearest) < _FAINT + 2.0 * depth * (r + depth):
        for count, gap in (
            (k, beyond),
            (k, beyond + 2.0 * rise),
            (-k - 1, beyond + 2.0 * (rise + above)),
            (1 - k, nearest),
        ):
            term = count * exp(-gap * (r + 0.5 * gap))
            chance += term * (r + gap)
            slope += term * 2 * k * (1.0 - (r + gap) ** 2)
        k, beyond = k + 1, beyond + 2.0 * width
        nearest = beyond - 2.0 * above
    return chance / r, slope / r
