"""Claims that pay by a subclass's own methods, of which the engines may assume nothing."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from supremum._checks import Array, NoMethodError
from supremum.claims.average import Average
from supremum.claims.engines import Expectations
from supremum.claims.extremum import Extreme
from supremum.claims.payoffs import Payoff
from supremum.claims.probing import constant_value, kinks_of, probes
from supremum.processes import Process


def _as_floats(function: Callable[..., Any], *states: Any) -> Any:
    """Call a user's function, which may return booleans, or one number for all the states."""
    return np.asarray(function(*states), dtype=float) + np.zeros(np.broadcast(*states).shape)


def refusal(reason: str) -> NoMethodError:
    """Return the error for a subclass's payoff that has no reference price."""
    return NoMethodError(
        f"contract: its class overrides the payoff, {reason}, so it has no reference price; "
        "`price` simulates it"
    )


class OwnPayoff(Payoff):
    """A function of one state whose kinks are searched for, around the strike, when needed."""

    def __init__(self, function: Callable[[Any], Any], strike: float) -> None:
        self.function = lambda close: _as_floats(function, close)
        self.strike, self.support = strike, (-np.inf, np.inf)

    @cached_property
    def found_kinks(self) -> tuple[float, ...] | None:
        """The states at which it jumps or bends, or None if they could not be found."""
        return kinks_of(self.function, self.strike)

    @property
    def kinks(self) -> tuple[float, ...]:  # type: ignore[override]
        """Those states, and the strike."""
        return tuple(sorted({self.strike, *(self.found_kinks or ())}))

    def simplified(self) -> Payoff | float:
        """Return a fixed sum in its place, if that is all that it pays."""
        constant = constant_value(self.function, self.strike)
        return self if constant is None else constant


@dataclass(frozen=True, eq=False)
class OwnExtreme(Extreme):
    """Pays any function of the close and of the extreme, in which the record counts.

    Attributes
    ----------
    function : callable
        Takes the extreme and the close.
    flat_until : float
        The level behind which the contract says that the extreme changes nothing. Only a
        reference price relies on it, and tests it first.
    """

    function: Callable[[Any, Any], Any]
    flat_until: float
    is_standard: ClassVar[bool] = False

    @property
    def can_be_negative(self) -> bool:
        """Whether the holder may have to pay."""
        return True

    def pays(self, extreme: Any, close: Any) -> Any:
        """Return the payment, given the extreme over the schedule."""
        further = np.maximum if self.side > 0 else np.minimum
        return _as_floats(self.function, *np.broadcast_arrays(further(extreme, self.record), close))

    def _value(self, engine: Expectations) -> float:
        process, record = engine.process, self.flat_until
        fixed, per_excess, per_close = self._linear_form(process)
        beyond = Extreme(self.schedule, self.side, record, record)._decided(process)
        excess = beyond if isinstance(beyond, float) else beyond._value(engine)
        at_maturity = fixed + per_close * engine.mean_close()
        return process.discount(self.schedule.horizon) * at_maturity + per_excess * excess

    def _linear_form(self, process: Process) -> tuple[float, float, float]:
        """Return a, b and c if the claim pays a + b X + c S, or else refuse it.

        S is the close, and X is how far the extreme goes beyond `flat_until`.
        """
        side, record, schedule = self.side, self.flat_until, self.schedule
        if not np.isfinite(record):
            raise refusal("and its window opens later")
        states = probes(process.spot)
        extreme, close = (x.ravel() for x in np.meshgrid(states, states[::256]))
        extreme, close = np.append(extreme, close), np.append(close, extreme)
        can_occur = (extreme > 0) & (close > 0) | (not process.is_positive)
        if schedule.last == schedule.horizon or schedule.sees_close:
            can_occur &= side * (extreme - close) >= 0
        extreme, close = extreme[can_occur], close[can_occur]
        terms = np.array([np.ones(close.size), np.maximum(side * (extreme - record), 0.0), close])
        sizes = abs(record) + np.abs(extreme) + np.abs(close)
        with np.errstate(all="ignore"):
            pays = self.pays(extreme, close) / sizes
        if np.isfinite(pays).all():
            fit = np.linalg.lstsq((terms / sizes).T, pays, rcond=None)[0]
            if np.abs(fit @ terms / sizes - pays).max() <= 1e-10 * np.abs(pays).max():
                return fit[0], fit[1], fit[2]
        raise refusal("and that is not linear in the extreme and the close")

    def _regime(self, spot: float) -> int:
        # The spot is a value of the extreme, so the price has a kink where the payoff does. The
        # close is an odd number, so that a kink which moves with it does not fall on the spot.
        centre = spot if self.strike is None else self.strike
        close = np.round(centre, 2) * 0.9137

        def of_extreme(extreme: Array) -> Any:
            return _as_floats(self.function, extreme, np.full_like(extreme, close))

        passed = sum(kink < spot for kink in kinks_of(of_extreme, centre) or ())
        return 2 * passed + (self.record == spot)


@dataclass(frozen=True, eq=False)
class OwnAverage(Average):
    """Pays any function of an average, which may itself be any function of the fixings."""

    payoff: Payoff | None = None
    own_mean: Callable[[Array], Any] | None = None  # which includes the past
    is_standard: ClassVar[bool] = False

    @property
    def can_be_negative(self) -> bool:
        """Whether the holder may have to pay."""
        return self.payoff is not None

    @property
    def has_usual_mean(self) -> bool:
        """Whether the mean is the arithmetic or the geometric one."""
        return self.own_mean is None

    @property
    def has_usual_payoff(self) -> bool:
        """Whether it is a call or a put on the average."""
        return self.payoff is None

    def mean(self, on_dates: Array) -> Any:
        """Return the mean of a row of states for each date."""
        return super().mean(on_dates) if self.own_mean is None else self.own_mean(on_dates)

    def exercised(self, average: Any, strike: Any) -> Any:
        """Return the payment, given A."""
        if self.payoff is None:
            return super().exercised(average, strike)
        return self.payoff(average)
