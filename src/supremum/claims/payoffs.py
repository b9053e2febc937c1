"""Amounts that are paid at maturity and depend on the close alone."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np


class Payoff:
    """A function of the close :math:`S_T`, with what a quadrature has to know of it.

    Parameters
    ----------
    function : callable
        Takes an array of closes, and returns what each pays.
    kinks : sequence of float
        Every close at which it jumps or bends. A reference is inaccurate if one is left out.
    support : pair of float, optional
        An open interval outside which it is zero.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> import numpy as np
    >>> @dataclass(frozen=True)
    ... class CallSpread(sup.Contract):
    ...     maturity: float
    ...     def claim(self, spot):
    ...         spread = sup.claims.Payoff(lambda s: np.clip(s - 100, 0, 20), kinks=[100, 120])
    ...         return sup.claims.Close(self.schedule, spread)
    ...
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(CallSpread(maturity=1.0), stock), 4)
    7.2031
    """

    can_be_negative = True

    def __init__(
        self,
        function: Callable[[Any], Any],
        kinks: Sequence[float] = (),
        support: tuple[float, float] = (-math.inf, math.inf),
    ) -> None:
        self.function, self.kinks, self.support = function, tuple(kinks), support

    def __call__(self, close: Any) -> Any:
        """Return what these closes pay."""
        return self.function(close)


class Vanilla(Payoff):
    r"""The payoff :math:`(\pm (S_T - K))^+` of a call (sign 1) or a put (sign -1).

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class AtTheMoneyPut(sup.Contract):
    ...     maturity: float
    ...     def claim(self, spot):
    ...         return sup.claims.Close(self.schedule, sup.claims.Vanilla(-1, strike=spot))
    ...
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(AtTheMoneyPut(maturity=1.0), stock), 4)
    5.5735
    """

    can_be_negative = False

    def __init__(self, sign: int, strike: float) -> None:
        self.sign, self.strike = sign, strike
        super().__init__(self._intrinsic, [strike], in_the_money(sign, strike))

    def _intrinsic(self, close: Any) -> Any:
        return intrinsic(self.sign, close, self.strike)


class Digital(Payoff):
    r"""Pays cash, or with none the close itself, if :math:`\pm (S_T - K) > 0`.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class TenIfUp(sup.Contract):
    ...     maturity: float
    ...     def claim(self, spot):
    ...         return sup.claims.Close(self.schedule, sup.claims.Digital(1, strike=spot, cash=10))
    ...
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(TenIfUp(maturity=1.0), stock), 4)
    5.3232
    """

    def __init__(self, sign: int, strike: float, cash: float | None = None) -> None:
        self.sign, self.strike, self.cash = sign, strike, cash
        self.can_be_negative = cash is None and (sign < 0 or strike < 0)
        super().__init__(self._all_or_nothing, [strike], in_the_money(sign, strike))

    def _all_or_nothing(self, close: Any) -> Any:
        amount = close if self.cash is None else self.cash
        return np.where(self.sign * (close - self.strike) > 0, amount, 0.0)


def intrinsic(sign: int, value: Any, strike: Any) -> Any:
    """Return the payoff of a call (sign 1) or a put (sign -1), with one new array at most."""
    gain = value - strike if sign > 0 else strike - value
    is_own = type(gain) is np.ndarray and gain.dtype == float
    return np.maximum(gain, 0.0, out=gain if is_own else None)


def in_the_money(sign: int, strike: float) -> tuple[float, float]:
    """Return the closes at which a call or a put is exercised."""
    return (strike, math.inf) if sign > 0 else (-math.inf, strike)


def paid(amount: Payoff | float, close: Any) -> Any:
    """Return a payoff of the close, or a fixed sum."""
    return amount(close) if isinstance(amount, Payoff) else amount


def is_plain(amount: Payoff | float) -> bool:
    """Return whether an amount is a fixed sum, a call, a put or a digital."""
    return isinstance(amount, Vanilla | Digital) or not isinstance(amount, Payoff)


def largest_change(amount: Payoff | float, spot: float, states: Any) -> float:
    """Return the most by which an amount changes across a kink, or from the spot to a state."""
    if not isinstance(amount, Payoff):
        return 0.0
    kinks = np.array(amount.kinks, dtype=float)
    before = np.append(np.nextafter(kinks, -math.inf), np.full(len(states), spot))
    after = np.append(np.nextafter(kinks, math.inf), states)
    if not before.size:
        return 0.0
    with np.errstate(all="ignore"):
        changes = np.abs(amount(after) - amount(before))
    return float(np.max(changes, initial=0.0, where=np.isfinite(changes)))


def growth(amount: Payoff | float, spot: float) -> float:
    """Return the power of the close as which an amount grows, far above the spot."""
    with np.errstate(all="ignore"):
        near, far = np.abs(paid(amount, (abs(spot) + 1) * np.array([1e6, 1e9])) * np.ones(2))
        return round(float(np.nan_to_num(np.log(far / near) / math.log(1e3), neginf=0.0)), 3)


def vanishes(amount: Payoff | float, low: float, high: float) -> bool:
    """Return whether an amount is known to be zero for every close from `low` to `high`."""
    if isinstance(amount, Payoff):
        return amount.support[0] >= high or amount.support[1] <= low
    return amount == 0
