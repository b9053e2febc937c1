"""A payoff of the final value alone."""

import math
from dataclasses import dataclass

from supremum._checks import Array
from supremum.claims.base import Claim, ExtremePayoff
from supremum.claims.engines import Expectations, Generator, Pathwise
from supremum.claims.payoffs import Payoff, growth, largest_change, vanishes
from supremum.processes import Process


@dataclass(frozen=True, eq=False)
class Close(Claim):
    """Pays :math:`f(S_T)`.

    Parameters
    ----------
    schedule : Schedule
        The contract's own ``schedule``, as for every claim.
    payoff : Payoff

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class Squared(sup.Contract):
    ...     maturity: float
    ...     def claim(self, spot):
    ...         return sup.claims.Close(self.schedule, sup.claims.Payoff(lambda s: s**2 / spot))
    ...
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(Squared(maturity=1.0), stock), 4)
    109.4174
    """

    payoff: Payoff

    def _decided(self, process: Process) -> Claim | float:
        return 0.0 if process.is_positive and vanishes(self.payoff, 0, math.inf) else self

    def _noiseless_value(self, process: Process) -> float:
        horizon = self.schedule.horizon
        return process.discount(horizon) * self.payoff(process.without_noise(horizon))

    def _value(self, engine: Expectations) -> float:
        return engine.process.discount(self.schedule.horizon) * engine.mean(self.payoff)

    def _pathwise(self, generator: Generator, conditioned: bool) -> Pathwise:
        discount, state = generator.discount, generator.transform.state
        return Pathwise(
            lambda _, paths, __: discount * self.payoff(state(paths.terminal)),
            is_unimodal=self._is_unimodal,
            name_on_walk="terminal",
        )

    def _stake(self, spot: float, usual: Array, jumped: Array) -> float:
        return largest_change(self.payoff, spot, jumped)

    @property
    def _is_unimodal(self) -> bool:
        return self._has_known_form

    @property
    def _amounts(self) -> tuple[Payoff]:
        return (self.payoff,)

    def _growth(self, spot: float) -> float:
        return growth(self.payoff, spot)

    def _of_one_extreme(self, spot: float) -> ExtremePayoff:
        return 1, lambda _, close: self.payoff(close)
