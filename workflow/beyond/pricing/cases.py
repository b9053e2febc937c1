"""The contracts on which error bars are checked: every family, and every default method."""

import numpy as np

import supremum as sup
from supremum.distributions import MaxDrawdown

_GBM = sup.GBM(spot=100, rate=0.05, volatility=0.3, dividend=0.02)
_OU = sup.OrnsteinUhlenbeck(spot=0.04, speed=0.8, level=0.05, volatility=0.03, rate=0.05)
_CEV = sup.CEV(spot=100, rate=0.1, volatility=0.25, beta=-0.5)
_CIR = sup.CIR(spot=0.06, speed=0.5, level=0.06, volatility=0.05, rate=0.05)
_PIECES = sup.GBM(100, 0.05, sup.Curve([0.3, 1.0], [0.35, 0.2]), cash_dividends={0.5: 3})
_ROUGH_CIR = sup.CIR(spot=0.04, speed=1.5, level=0.04, volatility=0.45, rate=0.03)
_STEEP_CEV = sup.CEV(spot=100, rate=0.05, volatility=0.35, beta=-1.5)
_RISING_CEV = sup.CEV(spot=100, rate=0.05, volatility=0.8, beta=0.5)
_STIFF_OU = sup.OrnsteinUhlenbeck(spot=100, speed=15, level=95, volatility=40, rate=0.03)
_MERTON = sup.Merton(100, 0.05, 0.15, jump_rate=3, jump_mean=-0.05, jump_volatility=0.086)
_CRASH = sup.Merton(100, 0.05, 0.15, jump_rate=0.1, jump_mean=-0.9, jump_volatility=0.45)
_T = 0.75


def _barrier(kind: str, barrier_type: str, level: float, **terms: float) -> sup.Barrier:
    return sup.Barrier(kind, 100, _T, barrier_type=barrier_type, barrier=level, **terms)


# A payoff of the user's own has no reference, but this one is the sum of two contracts that do.
_LEGS = sup.European("put", 45, _T), sup.European("call", 280, _T)
_STRANGLE = sup.PathPayoff(lambda path: sum(x.intrinsic(path.close) for x in _LEGS), _T, 1)
_DRAWDOWN = 0.3
_DRAWDOWN_DIGITAL = sup.PathPayoff(lambda path: path.drawdown > _DRAWDOWN, _T)
# The worse of two closes is the first less the option to exchange the second for it, which is a
# call on their ratio.
_CORRELATION = 0.6
_PAIR = sup.Correlated([_GBM, sup.GBM(95, 0.05, 0.2)], [[1, _CORRELATION], [_CORRELATION, 1]])
_KNOCK_OUT = _barrier("call", "down-and-out", 85)


def _worst_of(path: sup.claims.Path) -> np.ndarray:
    """Pay the worse close, and a knock-out call on the first asset, so that lows are drawn too."""
    call = _KNOCK_OUT.intrinsic(path.close[:, 0]) * (path.low[:, 0] > _KNOCK_OUT.barrier)
    return path.close.min(axis=1) + call


_WORST_OF = sup.PathPayoff(_worst_of, _T)


def _worst_of_reference() -> float:
    a, b = _PAIR.models
    variance = a.volatility**2 + b.volatility**2 - 2 * _CORRELATION * a.volatility * b.volatility
    ratio = sup.GBM(a.spot, b.dividend, np.sqrt(variance), a.dividend)
    exchange = sup.reference_price(sup.European("call", b.spot, _T), ratio)
    return a.spot * np.exp(-a.dividend * _T) - exchange + sup.reference_price(_KNOCK_OUT, a)


def reference(contract: sup.Contract, model: sup.Model) -> float:
    if contract is _DRAWDOWN_DIGITAL:
        return float(np.exp(-model.rate * _T) * MaxDrawdown(model, _T).sf(_DRAWDOWN))
    if contract is _WORST_OF:
        return _worst_of_reference()
    legs = _LEGS if contract is _STRANGLE else [contract]
    return sum(sup.reference_price(leg, model) for leg in legs)


CASES = {
    "European": (sup.European("call", 105, _T), _GBM),
    "European, far out of the money": (sup.European("call", 300, _T), _GBM),
    "Floating lookback": (sup.FloatingLookback("put", _T), _GBM),
    "Floating lookback, 189 dates": (sup.FloatingLookback("call", _T, 189), _GBM),
    "Floating lookback, OU": (sup.FloatingLookback("put", _T), _OU),
    "Fixed lookback, seasoned": (sup.FixedLookback("call", 105, _T, extreme=112), _GBM),
    "Fixed lookback, 9 dates": (sup.FixedLookback("put", 95, _T, 9), _GBM),
    "Fixed lookback, CIR": (sup.FixedLookback("call", 0.065, _T), _CIR),
    "Barrier, with rebate": (_barrier("call", "down-and-out", 85, rebate=3), _GBM),
    "Barrier, continuous": (_barrier("call", "down-and-out", 85), _GBM),
    "Fixed lookback, far out of the money": (sup.FixedLookback("call", 200, _T), _GBM),
    "Barrier, 189 dates": (_barrier("call", "up-and-in", 130, monitoring=189), _GBM),
    "Barrier, 756 dates": (_barrier("call", "up-and-out", 130, monitoring=756), _GBM),
    "Barrier, 9 dates": (_barrier("put", "down-and-out", 75, monitoring=9), _GBM),
    "Barrier, CEV": (_barrier("call", "down-and-out", 90), _CEV),
    "Double barrier": (sup.DoubleBarrier("call", 100, _T, lower=70, upper=140), _GBM),
    "Double barrier, narrow, 9 dates": (
        sup.DoubleBarrier("put", 100, _T, lower=92, upper=108, monitoring=9),
        _GBM,
    ),
    "Double barrier, 63 dates": (
        sup.DoubleBarrier("call", 100, _T, lower=75, upper=135, monitoring=63),
        _GBM,
    ),
    "Arithmetic Asian, 39 dates": (sup.Asian("call", 100, _T, 39), _GBM),
    "Geometric Asian": (sup.Asian("put", 100, _T, average="geometric"), _GBM),
    "Double one-touch, paid at the hit": (
        sup.OneTouch(_T, lower=75, upper=135, pay_at="hit"),
        _GBM,
    ),
    "Digital barrier in a window, curve and dividend": (
        sup.Barrier(
            "call", 100, _T, barrier_type="down-and-out", barrier=85, window=(0.2, 0.6), pays="cash"
        ),
        _PIECES,
    ),
    "Average strike, 9 dates": (sup.AverageStrike("call", _T, 9), _GBM),
    "Continuous arithmetic Asian": (sup.Asian("call", 100, _T), _GBM),
    "Continuous Asian, CIR near zero": (sup.Asian("put", 0.04, _T), _ROUGH_CIR),
    "Asian, 9 dates, CIR near zero": (sup.Asian("call", 0.04, _T, 9), _ROUGH_CIR),
    "Barrier, CEV near zero": (_barrier("put", "down-and-in", 60), _STEEP_CEV),
    "European, CEV with a heavy tail": (sup.European("call", 100, _T), _RISING_CEV),
    "Fixed lookback, stiff OU": (sup.FixedLookback("put", 90, _T), _STIFF_OU),
    "Barrier, Merton": (_barrier("call", "down-and-out", 85), _MERTON),
    "One-day put, rare crash": (sup.European("put", 85, 1 / 252), _CRASH),
    **{
        f"European, Kou, up rate {up}": (
            sup.European("call", 110, 1.0),
            sup.Kou(100, 0.0, 0.2, 0.2, 0.5, up, 2),
        )
        for up in (3, 2, 1.5)
    },
    "Digital on the drawdown": (_DRAWDOWN_DIGITAL, _GBM),
    "Worst of two assets, with a knock-out": (_WORST_OF, _PAIR),
    # These pay from two places, or only after a rare event.
    "Double one-touch, both levels far": (sup.OneTouch(_T, lower=35, upper=230), _GBM),
    "Strangle, far out of the money": (_STRANGLE, _GBM),
    "Barrier, rare large rebate, 9 dates": (
        _barrier("call", "down-and-out", 35, monitoring=9, rebate=1e4),
        _GBM,
    ),
    "One-touch paid at the hit, 100 years": (sup.OneTouch(100, upper=150, pay_at="hit"), _GBM),
    "Put that needs two jumps": (
        sup.European("put", 70, 1 / 52),
        sup.Merton(100, 0.05, 0.2, jump_rate=0.01, jump_mean=-0.2, jump_volatility=0),
    ),
}

# These are also run to a tolerance, which can take several rounds. The rest would take too long.
TO_TOLERANCE = ("Floating lookback", "Fixed lookback, seasoned", "Barrier, with rebate")
# And these to the default one, which their short first rounds mostly meet.
TO_DEFAULT = ("Arithmetic Asian, 39 dates", "Barrier, continuous")

# For the Greeks: each way of taking them, and each source of paths.
GREEK_CASES = {
    "Barrier just above the spot, 27 dates": (
        _barrier("put", "up-and-out", 101, monitoring=27),
        _GBM,
    ),
    "Barrier, 189 dates": CASES["Barrier, 189 dates"],
    "Fixed lookback, 9 dates": CASES["Fixed lookback, 9 dates"],
    "Arithmetic Asian, 9 dates": (sup.Asian("call", 100, _T, 9), _GBM),
    "Digital barrier in a window, curve and dividend": CASES[
        "Digital barrier in a window, curve and dividend"
    ],
    "Barrier with rebate, 9 dates": (
        _barrier("call", "down-and-out", 95, monitoring=9, rebate=3),
        _GBM,
    ),
    "Barrier, CEV": CASES["Barrier, CEV"],
    "Barrier, 3 dates, CEV near zero": (
        _barrier("put", "down-and-in", 70, monitoring=3),
        _STEEP_CEV,
    ),
}
