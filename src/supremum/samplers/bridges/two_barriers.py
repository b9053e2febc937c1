r"""A Brownian bridge between two barriers, and its minimum given its maximum.

By the method of images, a bridge from x to y in the time t stays within (0, w) with probability

.. math:: \sum_{k \in Z} (e^{-2 k w (k w + y - x) / t} - e^{-2 (k w + x)(k w + y) / t}).

Where w^2 < t, the equivalent sine series is summed instead. The minimum given the maximum is drawn
by inverting its distribution function, with Newton's method.

Source: McLeish (2005), Theorem 47 and equation 5.33.

Limits: the barriers are constant, and the series are truncated near the precision of a float.
"""

import math

import numpy as np

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import exp, log
from supremum.samplers.bridges.extremum import excess, maxima

_NEGLIGIBLE_EXPONENT = 40.0  # a term smaller than exp(-40) of the first is dropped
_ROUGH_STEPS = 4  # of Newton's method on two terms of the series; set by trial
_NARROWEST = 0.25  # a unit bridge's range is below this with a probability under 1e-30


@kernel
def corridor_probabilities(
    start: Array, end: Array, duration: Array, lower: float, upper: float
) -> tuple[Array, Array]:
    """Return each bridge's probabilities of staying inside and of leaving, to full precision."""
    stays, leaves = np.empty(end.size), np.empty(end.size)
    for i in range(end.size):
        x, y = start[i] - lower, end[i] - lower
        stays[i], leaves[i] = stays_and_leaves(x, y, duration[i], upper - lower)
    return stays, leaves


@inline
def stays_and_leaves(x: float, y: float, t: float, width: float) -> tuple[float, float]:
    """Return those two probabilities for one bridge, between zero and `width`."""
    if not (0.0 < x < width and 0.0 < y < width):
        return 0.0, 1.0
    total = 0.0
    if width * width < t:  # narrow: the sine series converges at once, and does not cancel
        for k in range(1, 4):
            wave = k * math.pi / width
            decay = exp(0.5 * ((y - x) ** 2 / t - wave * wave * t))
            total += math.sin(wave * x) * math.sin(wave * y) * decay
        total *= 2.0 / width * math.sqrt(2.0 * math.pi * t)
        return total, 1.0 - total
    near, rate = 0.0, 2.0 / t
    while rate * near * near < _NEGLIGIBLE_EXPONENT:  # wide: reflections, with alternating signs
        far = near + width
        total += exp(-rate * (near + x) * (near + y)) + exp(-rate * (far - x) * (far - y))
        total -= exp(-rate * far * (far + y - x)) + exp(-rate * far * (far + x - y))
        near = far
    return max(1.0 - total, 0.0), total


def minima_given_maxima(
    start: Array, end: Array, duration: Array, of_maximum: Array, of_minimum: Array
) -> Array:
    """Return each bridge's minimum, given the exponential behind its maximum and one more."""
    root = np.sqrt(duration)
    rise, zeros = np.abs(end - start) / np.maximum(root, 1e-150), np.zeros(end.size)
    above = maxima(-rise, zeros, zeros + 1, of_maximum)
    return np.minimum(start, end) - root * depths_below(rise, above, of_minimum)


@kernel
def depths_below(rise: Array, above: Array, exponential: Array) -> Array:
    """Solve -log F = exponential for how far each unit bridge's minimum is below its lower end.

    Newton's method on log F starts where the series' first term is solved. Its first steps take
    only two terms, so that they vectorise; they leave most bridges one exact step to make.
    """
    depth = np.empty(rise.size)
    for i in range(rise.size):
        guess = excess(rise[i] + 2.0 * above[i], 1.0, exponential[i] + 0.5)
        depth[i] = max(guess, 1.0 - rise[i] - above[i])
    for _ in range(_ROUGH_STEPS):
        for i in range(rise.size):
            a, da = _term(1, rise[i], above[i], depth[i])
            b, db = _term(2, rise[i], above[i], depth[i])
            better = depth[i] - (log(a + b) + exponential[i]) * (a + b) / (da + db)
            depth[i] = better if 0.0 < better < 2.0 * depth[i] else 0.5 * depth[i]
    for i in range(rise.size):
        depth[i] = _solve(rise[i], above[i], exponential[i], depth[i])
    return depth


@inline
def _solve(rise: float, above: float, exponential: float, depth: float) -> float:
    """Finish Newton's method on the whole series, kept inside a bracket."""
    low, high = max(_NARROWEST - rise - above, 0.0), math.inf
    depth = depth if depth > low else low + _NARROWEST
    for _ in range(100):
        probability, slope = _deeper_than(rise, above, depth)
        miss = math.log(probability) + exponential if probability > 0.0 else -math.inf
        low, high = (depth, high) if miss > 0.0 else (low, depth)
        step = -miss * probability / slope
        if abs(step) < 1e-8 * depth:  # the error after this step is its square
            return depth + step
        depth += step
        if not low < depth < min(high, 2.0 * low + 4.0):
            depth = 0.5 * (low + min(high, 2.0 * low + 4.0))
    return depth


@inline
def _deeper_than(rise: float, above: float, depth: float) -> tuple[float, float]:
    """Return (5.33) and its derivative in the depth."""
    probability = slope = nearest = 0.0
    k, r = 1, rise + 2.0 * above
    while nearest * (r + 0.5 * nearest) < _NEGLIGIBLE_EXPONENT + 2.0 * depth * (r + depth):
        term, derivative = _term(k, rise, above, depth)
        probability, slope = probability + term, slope + derivative
        nearest, k = 2.0 * (depth - above + k * (rise + above + depth)), k + 1
    return probability, slope


@inline
def _term(k: int, rise: float, above: float, depth: float) -> tuple[float, float]:
    """Return the terms k and -k of (5.33), and their derivative.

    Each image is held as its distance beyond r = 2 high - close, so strong drift loses no digits.
    """
    r, beyond = rise + 2.0 * above, 2.0 * (depth + (k - 1) * (rise + above + depth))
    a, da = _image(k, r, beyond)
    b, db = _image(k, r, beyond + 2.0 * rise)
    c, dc = _image(-k - 1, r, beyond + 2.0 * (rise + above))
    d, dd = _image(1 - k, r, max(beyond - 2.0 * above, 0.0))
    return (a + b + c + d) / r, 2 * k * (da + db + dc + dd) / r


@inline
def _image(count: int, r: float, gap: float) -> tuple[float, float]:
    size = count * exp(-gap * (r + 0.5 * gap))
    return size * (r + gap), size * (1.0 - (r + gap) ** 2)
