"""Elementary functions without branches or library calls, so that loops over them vectorise.

They are ordinary arithmetic: a CPU without vector units runs the same code, more slowly.
"""

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic
from numpy.polynomial import Chebyshev, Polynomial

from supremum._jit import inline

_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10  # the first has 32 bits
_ROUNDER = 1.5 * 2.0**52  # adding this leaves the nearest integer in the low bits
_SQRT_HALF_BITS = int(np.float64(math.sqrt(0.5)).view(np.int64))


def _economised(taylor: list[float], terms: int, low: float, high: float) -> tuple[float, ...]:
    """Fold a series' last terms into its first by Chebyshev's method; highest power first."""
    tail = Polynomial([0.0] * terms + taylor[terms:]).convert([low, high], Chebyshev)
    folded = Polynomial(taylor[:terms]) + tail.truncate(terms).convert(kind=Polynomial)
    return tuple(folded.coef[::-1].tolist())


# Each has the fewest terms that leave an error below a double's rounding.
_ATANH = _economised([2 / (2 * k + 1) for k in range(12)], 8, 0.0, 0.0295)
_EXP = _economised([1 / math.factorial(k) for k in range(15)], 12, -0.347, 0.347)
_SIN = _economised([(-1) ** k / math.factorial(2 * k + 1) for k in range(10)], 7, 0.0, 0.617)
_COS = _economised([(-1) ** k / math.factorial(2 * k) for k in range(10)], 7, 0.0, 0.617)

# Wichura (1988), "Algorithm AS 241", Applied Statistics 37: numerator, then denominator.
# fmt: off
_CENTRE = (
    (2509.0809287301226727, 33430.575583588128105, 67265.770927008700853, 45921.953931549871457,
     13731.693765509461125, 1971.5909503065514427, 133.14166789178437745, 3.387132872796366608),
    (5226.495278852545925, 28729.085735721942674, 39307.89580009271061, 21213.794301586595867,
     5394.1960214247511077, 687.1870074920579083, 42.313330701600911252, 1.0),
)
_TAIL = (
    (7.7454501427834140764e-4, 0.0227238449892691845833, 0.24178072517745061177,
     1.27045825245236838258, 3.64784832476320460504, 5.7694972214606914055,
     4.6303378461565452959, 1.42343711074968357734),
    (1.05075007164441684324e-9, 5.475938084995344946e-4, 0.0151986665636164571966,
     0.14810397642748007459, 0.68976733498510000455, 1.6763848301838038494,
     2.05319162663775882187, 1.0),
)
_FAR_TAIL = (
    (2.01033439929228813265e-7, 2.71155556874348757815e-5, 0.0012426609473880784386,
     0.026532189526576123093, 0.29656057182850489123, 1.7848265399172913358,
     5.4637849111641143699, 6.6579046435011037772),
    (2.04426310338993978564e-15, 1.4215117583164458887e-7, 1.8463183175100546818e-5,
     7.868691311456132591e-4, 0.0148753612908506148525, 0.13692988092273580531,
     0.59983220655588793769, 1.0),
)
# fmt: on


@intrinsic
def _polynomial(_: Any, x: Any, coefficients: Any) -> Any:
    """Horner's rule, unrolled as it is compiled."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        total = builder.extract_value(arguments[1], 0)
        for k in range(1, coefficients.count):
            product = builder.fmul(total, arguments[0], flags=["contract"])
            term = builder.extract_value(arguments[1], k)
            total = builder.fadd(product, term, flags=["contract"])
        return total

    return types.float64(types.float64, coefficients), emit


@intrinsic
def reinterpret(_: Any, x: Any) -> Any:
    """Read a float's 64 bits as an integer, or an integer's as a float."""
    result = types.int64 if x == types.float64 else types.float64

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(result))

    return result(x), emit


@inline
def log(x: float) -> float:
    """Natural logarithm of a positive number that is neither subnormal nor infinite."""
    bits = reinterpret(x)
    exponent = (bits - _SQRT_HALF_BITS) >> 52
    mantissa = reinterpret(bits - (exponent << 52))  # between sqrt(1/2) and sqrt(2)
    s = (mantissa - 1.0) / (mantissa + 1.0)
    return np.int32(exponent) * math.log(2.0) + s * _polynomial(s * s, _ATANH)


@inline
def exp(x: float) -> float:
    """Exponential; zero below -708 and infinite above 709."""
    shifted = x * (1 / math.log(2.0)) + _ROUNDER
    k = shifted - _ROUNDER
    power_of_two = reinterpret((reinterpret(shifted) + 1023) << 52)
    value = _polynomial(x - k * _LN2_HIGH - k * _LN2_LOW, _EXP) * power_of_two
    return 0.0 if x < -708.0 else (math.inf if x > 709.0 else value)


@inline
def sincos(turns: float) -> tuple[float, float]:
    """Sine and cosine of 2 pi turns."""
    shifted = 4.0 * turns + _ROUNDER
    quadrant = reinterpret(shifted)
    x = (4.0 * turns - (shifted - _ROUNDER)) * (math.pi / 2)
    sine, cosine = x * _polynomial(x * x, _SIN), _polynomial(x * x, _COS)
    first = cosine if quadrant & 1 else sine
    second = sine if quadrant & 1 else cosine
    return (-first if quadrant & 2 else first), (-second if (quadrant + 1) & 2 else second)


@inline
def normal_quantile(p: float) -> float:
    """Inverse of the standard normal distribution function, for p strictly between 0 and 1."""
    q = p - 0.5
    r = math.sqrt(-log(min(p, 1.0 - p)))
    if abs(q) <= 0.425:  # each branch is cheap enough that the compiler takes all and selects
        x = 0.180625 - q * q
        top, bottom = abs(q) * _polynomial(x, _CENTRE[0]), _polynomial(x, _CENTRE[1])
    elif r <= 5.0:
        top, bottom = _polynomial(r - 1.6, _TAIL[0]), _polynomial(r - 1.6, _TAIL[1])
    else:
        top, bottom = _polynomial(r - 5.0, _FAR_TAIL[0]), _polynomial(r - 5.0, _FAR_TAIL[1])
    return math.copysign(top / bottom, q)


@inline
def normal_cdf(x: float) -> float:
    """Standard normal distribution function. Unlike the rest, it does not vectorise."""
    return 0.5 * math.erfc(-x / math.sqrt(2.0))
