r"""Log distributions of the passage time, maximum and range of unit-volatility Brownian motion.

Each series has two forms: the images of McLeish (2005, Theorem 47) for short times, and their dual
in sines for long ones. The leading exponent is kept outside the sum, so nothing underflows.

In a passage, `near` is the distance to the level that is hit, `far` that to the other, and the
drift is towards the first. Either distance may be infinite. If the start is a small share s of the
width from a level, a probability has a relative error of about 1e-16 / s; a density has none.
"""

import math
from typing import Any

import numpy as np
from numpy.polynomial import legendre, polynomial
from scipy.special import zeta

from supremum._checks import Array
from supremum._jit import inline, kernel
from supremum.montecarlo.elementary import _polynomial, exp, log, sincos
from supremum.reference.analytic.images import mills
from supremum.reference.analytic.kernels import evaluate

_PEAK = 1 / math.sqrt(2 * math.pi)  # of the normal density
_LATE = 0.35  # squared widths. Before it six images are exact to rounding; after it, four sines
_STRONG = 2.0  # drift times width, above which the images of the time still to wait converge
_MOST_PAIRS = 12  # of those images; each weighs at most exp(-2 _STRONG) of the one before
_RARE = 1e-3  # a smaller probability loses too many digits as a complement
_CLOSE = 1e-5  # standard deviations: within this, a difference of Mills' ratios is a derivative
_ASYMPTOTIC = 100.0  # from here on, four terms of the series of Mills' ratio are exact to 1e-13
_NARROW = 1.5  # standard deviations. A narrower range takes four sines; a wider one, eight images
_DECAY = 40.0  # the range's integrand is followed until it has fallen by exp(-_DECAY)
_NODES, _WEIGHTS = legendre.leggauss(32)  # exact to rounding over such a fall
_EXPREL = tuple(1 / math.factorial(k) for k in range(13, 0, -1))  # exact to rounding within 1/4
_ORDERS = np.arange(1, 21)  # of the series of (x coth x - 1) / x^2 in x^2, for x below 1
_COTH = -2 * zeta(2 * _ORDERS) / (-(math.pi**2)) ** _ORDERS


@inline
def _expm1(x: float) -> float:
    return x * _polynomial(x, _EXPREL) if x > -0.25 else exp(x) - 1


@inline
def _image_pair(centre: float, gap: float, near: float, speed: float) -> float:
    """Return x exp((near^2 - x^2) speed / 2) at centre - gap, less the same at centre + gap."""
    first = centre - gap
    scale = exp(min((near - first) * (near + first), 0.0) * speed / 2)
    return scale * (-2 * gap - (centre + gap) * _expm1(-2 * centre * gap * speed))


@inline
def _sines(t: float, near: float, far: float) -> tuple[float, float, float, float]:
    """Return k sin(k pi near / W) exp((1 - k^2) pi^2 t / 2 W^2) for k to 4, in a width W."""
    inverse = 1 / (near + far)
    sine, cosine = sincos(min(near, far) * inverse / 2)
    twice = 2 * cosine if near < far else -2 * cosine
    q = exp(-((math.pi * inverse) ** 2) * t / 2)
    third = sine * (twice * twice - 1)
    return sine, 2 * sine * twice * q**3, 3 * third * q**8, 4 * twice * (third - sine) * q**15


@kernel
def exit_density(x: Array, out: Array) -> None:
    r"""Write the log density of leaving, from rows of times, sides, two distances and drifts.

    The distances are down and up, and a side is -1 or 1. With the distance a and the width W, the
    density is :math:`e^{\mu a - \mu^2 t / 2}` times either of
    :math:`\sum_k (a + 2kW) \phi_t(a + 2kW) / t` and
    :math:`\pi W^{-2} \sum_k k \sin(k \pi a / W) e^{-k^2 \pi^2 t / 2 W^2}`.
    The loop works out both, so that it vectorises.
    """
    for i in range(out.size):
        t, side, down, up, drift = x[0, i], x[1, i], x[2, i], x[3, i], x[1, i] * x[4, i]
        near, far = up if side > 0 else down, down if side > 0 else up
        width, gap, speed = near + far, min(near, far), 1 / t
        # Images pair up about odd multiples of the width, or even ones, so that nothing cancels.
        first = width if far < near else 2 * width
        pairs = _image_pair(first, gap, width - gap if far < near else near, speed)
        pairs += _image_pair(first + 2 * width, gap, near, speed)
        pairs += _image_pair(first + 4 * width, gap, near, speed)
        images = pairs if far < near else near - (pairs if far < math.inf else 0.0)
        a, b, c, d = _sines(t, near, far)
        rate = (math.pi / width) ** 2
        is_late = t > _LATE * width * width
        late = drift * near - (drift * drift + rate) * t / 2
        early = -((near - drift * t) ** 2) * speed / 2 - 1.5 * log(t)
        factor = (a + b + c + d) * rate * (1 / math.pi) if is_late else _PEAK * images
        value = log(factor) + (late if is_late else early)
        is_nil = (t <= 0) | (t == math.inf) | (near == math.inf) | (factor <= 0)
        out[i] = -math.inf if is_nil else value


@kernel
def _mills_slope(z: float) -> float:
    """Return minus the derivative of `mills`, for z that is not negative."""
    if z < _ASYMPTOTIC:
        return _PEAK - z * mills(z)
    return _PEAK / z**2 * _polynomial(1 / z**2, (-105.0, 15.0, -3.0, 1.0))


@kernel
def _one_level(t: float, level: float, speed: float) -> tuple[float, float]:
    """Return the log probabilities that a drift towards a level has, and has not, reached it."""
    gap, moved = level / math.sqrt(t), speed * math.sqrt(t)
    past, mirrored = moved - gap, moved + gap
    if gap == math.inf:
        return -math.inf, 0.0
    if past < 0 and gap > _CLOSE:
        hit = math.log(mills(-past) + mills(mirrored)) - past * past / 2
        return hit, math.log1p(-math.exp(hit))
    if gap <= _CLOSE * max(moved, 1.0):
        difference = 2 * gap * _mills_slope(moved)
    else:
        difference = mills(past) - mills(mirrored)
    waiting = math.log(difference) - past * past / 2
    return math.log1p(-math.exp(waiting)), waiting


@kernel
def _ever(near: float, far: float, drift: float) -> float:
    """Return the log probability of ever leaving at the near level."""
    if near == math.inf:
        return -math.inf
    against, rate = 2 * min(drift, 0.0) * near, -2 * abs(drift)
    if far == math.inf:
        return against
    if rate * far > -1e-100:
        return -math.log1p(near / far)
    return against + math.log(math.expm1(rate * far) / math.expm1(rate * (near + far)))


@kernel
def _by_images(t: float, near: float, far: float, drift: float, is_later: bool) -> float:
    """Return the log probability of leaving at the near level by time t, or else later."""
    if near == math.inf:
        return -math.inf
    speed, which = abs(drift), int(is_later)
    first, total = _one_level(t, near, speed)[which], 1.0
    for k in range(1, 2 * _MOST_PAIRS if far < math.inf and first > -math.inf else 0):
        further = 2 * far * ((k + 1) // 2) + 2 * near * (k // 2)
        term = math.exp(_one_level(t, near + further, speed)[which] - first - speed * further)
        total += -term if k % 2 else term
        if term < 1e-17:
            break
    return (drift - speed) * near + first + math.log(max(total, 0.0))


@kernel
def _later_by_sines(t: float, near: float, far: float, drift: float) -> float:
    """Return the log probability of leaving at the near level after a late time."""
    rate, total = (math.pi / (near + far)) ** 2, 0.0
    for k, term in enumerate(_sines(t, near, far)):
        total += term / (drift * drift + (k + 1) ** 2 * rate)
    return math.log(2 * rate / math.pi * total) + drift * near - (drift * drift + rate) * t / 2


@kernel
def _left(t: float, near: float, far: float, drift: float) -> float:
    if t <= _LATE * (near + far) ** 2 and t < math.inf:
        return _by_images(t, near, far, drift, False)
    ever = _ever(near, far, drift)
    if t == math.inf:
        return ever
    return ever + math.log1p(-math.exp(_later_by_sines(t, near, far, drift) - ever))


@kernel
def exit_cdf(x: Array, out: Array) -> None:
    """Write the log probability of having left, from the rows of `exit_density`.

    A side may also be 0, for either.
    """
    for i in range(out.size):
        t, side, down, up, drift = x[0, i], x[1, i], x[2, i], x[3, i], x[4, i]
        above = _left(t, up, down, drift) if side >= 0 else -math.inf
        below = _left(t, down, up, -drift) if side <= 0 else -math.inf
        is_sure = t == math.inf and side == 0 and up + down < math.inf
        out[i] = 0.0 if is_sure else min(np.logaddexp(above, below), 0.0)


@kernel
def exit_sf(x: Array, out: Array) -> None:
    """Write the log probability of not having left, from rows of times, distances and drifts."""
    for i in range(out.size):
        t, down, up, drift = x[0, i], x[1, i], x[2, i], x[3, i]
        width = down + up
        if t > _LATE * width * width:
            above, below = _later_by_sines(t, up, down, drift), _later_by_sines(t, down, up, -drift)
            out[i] = np.logaddexp(above, below)
            continue
        left = math.exp(_left(t, up, down, drift)) + math.exp(_left(t, down, up, -drift))
        if left < 1 - _RARE or abs(drift) * width < _STRONG:
            out[i] = math.log1p(-min(left, 1.0))
            continue
        above, below = _by_images(t, up, down, drift, True), _by_images(t, down, up, -drift, True)
        out[i] = np.logaddexp(above, below)
        if width == math.inf:
            ever = max(_ever(up, down, drift), _ever(down, up, -drift))
            out[i] = np.logaddexp(out[i], math.log(-math.expm1(ever)))


def exit_moments(down: Any, up: Any, drift: Any) -> tuple[Array, Array]:
    r"""Return the mean and the variance of the time of leaving.

    Given the side, its Laplace transform is proportional to :math:`\sinh(vb) / \sinh(vW)`, where
    :math:`v^2 = \mu^2 + 2s` and b is the distance to the other level. So each cumulant is a
    function of W less the same function of b.
    """

    def cumulants(length: Any) -> Array:
        x = np.abs(drift * length)
        series = (polynomial.polyval(x * x, c) for c in (_COTH, -2 * polynomial.polyder(_COTH)))
        closed = (x / np.tanh(x) - 1) / x**2, ((x / np.sinh(x)) ** 2 + x / np.tanh(x) - 2) / x**4
        first, second = (np.where(x < 1, *pair) for pair in zip(series, closed, strict=True))
        return np.array([first * length**2, second * length**4])

    down, up, drift = np.broadcast_arrays(down, up, drift)
    with np.errstate(all="ignore"):
        whole = cumulants(down + up)
        high, low = whole - cumulants(down), whole - cumulants(up)
        p, q = (np.exp(evaluate(exit_cdf, math.inf, side, down, up, drift)) for side in (1, -1))
        mean, variance = p * high + q * low
        variance = variance + p * q * (high[0] - low[0]) ** 2
        lone = np.where(drift == 0, math.inf, np.where(drift > 0, up, down) / np.abs(drift))
        is_lone = np.isinf(down + up)
        return np.where(is_lone, lone, mean), np.where(is_lone, lone / drift**2, variance)


@kernel
def maximum_density(x: Array, out: Array) -> None:
    r"""Write the log density of the maximum on [0, 1], from rows of levels b and drifts.

    It is :math:`2 \phi(b - \mu) - 2 \mu e^{2 \mu b} \Phi(-b - \mu)`.
    """
    for i in range(out.size):
        level, drift = x[0, i], x[1, i]
        z = level + drift
        if z >= 0:
            rest = _mills_slope(z) + level * mills(z)
            out[i] = math.log(2 * rest) - (level - drift) ** 2 / 2
        else:
            rest = math.exp(-z * z / 2) * (_PEAK + drift * mills(-z)) - drift
            out[i] = math.log(2 * rest) + 2 * drift * level


@inline
def _range_by_sines(r: float, close: float, is_density: bool) -> float:
    """Return P(range <= r, C in dc) / dc with no drift, or its slope in r, over exp(-pi^2/2r^2)."""
    total, rest = 0.0, 1 - close / r
    for n in range(1, 5):
        energy, angle = (n * math.pi / r) ** 2, n * math.pi * close / r
        sine, cosine = sincos(n * close / r / 2)
        # The mode's integral over the corridor's position, and r d/dr of it, once and twice.
        mode, once = rest * cosine + sine / (n * math.pi), rest * angle * sine
        twice = angle * ((1 - 2 * rest) * sine - rest * angle * cosine)
        slope = (energy * (energy - 3) * mode + (2 * energy - 1) * once + twice) / r
        weight = exp((1 / n**2 - 1) * energy / 2) / r
        total += weight * (slope if is_density else energy * mode + once)
    return total


@inline
def _range_by_images(r: float, close: float, is_density: bool) -> float:
    """Return P(range > r, C in dc) / dc with no drift, or minus its slope, over exp(-r^2 / 2)."""
    total, rest = 0.0, r - close
    for k in (-4, -3, -2, -1, 1, 2, 3):
        y = (2 * k + 1) * r - rest
        slope = 4 * k * (k * rest * (y * y - 1) - (k + 1) * y)
        weight = _PEAK * exp((r - y) * (r + y) / 2)
        total += weight * (slope if is_density else 2 * k * (rest * y - 1) - 1)
    return total


@kernel
def range_distribution(x: Array, out: Array) -> None:
    r"""Write the range's distribution on [0, 1], from rows of ranges, drifts and kinds.

    The kinds -1, 0 and 1 are the logs of the cdf, the density and the survival function. With no
    drift, :math:`P(R \le r, C \in dc) / dc = \sum_k (1 + 2k) \phi(y) + 2k (r - |c|) \phi'(y)` at
    :math:`y = |c| + 2kr`. Girsanov's weight adds the drift, and Gauss's rule integrates over c.
    """
    for i in range(out.size):
        r, speed, kind = min(max(x[0, i], 1e-50), 1e100), abs(x[1, i]), x[2, i]
        half, total = min(r, _DECAY / (speed + r)) / 2, 0.0
        for j in range(_NODES.size):
            rest = half * (1 + _NODES[j])
            weight = half * _WEIGHTS[j] * (exp(-speed * rest) + exp(speed * (rest - 2 * r)))
            if r < _NARROW:
                total += weight * _range_by_sines(r, r - rest, kind == 0)
            else:
                total += weight * _range_by_images(r, r - rest, kind == 0)
        exponent, tail = -((r - speed) ** 2) / 2, -1
        if r < _NARROW:
            exponent += (r * r - (math.pi / r) ** 2) / 2
        elif kind:  # add the closes beyond r; or take from those within it, if they are the fewer
            total += mills(r - speed) + exp(-2 * r * speed) * mills(r + speed)
            total, tail = (-total, -1) if r < speed else (total, 1)
        value = exponent + math.log(max(total, 0.0)) if x[0, i] > 0 else -math.inf
        out[i] = math.log1p(-math.exp(value)) if kind == -tail else value
