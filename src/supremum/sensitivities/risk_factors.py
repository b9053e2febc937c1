"""The risk factors (spot, volatility, rate and time), and where a price has no derivative."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple, NoReturn

import numpy as np

from supremum._checks import NoMethodError
from supremum.claims import Claim, OnPath, Path
from supremum.contracts.base import Contract, restated
from supremum.curve import up_to
from supremum.models import Model
from supremum.models.base import process_of
from supremum.processes import Lamperti, Process
from supremum.sensitivities.bump_sizes import (
    first_knot,
    gaussian_step,
    smoothing_time,
    typical_move,
)
from supremum.sensitivities.result import GREEKS

Scenario = tuple[Claim, Process]

_BESIDE = 1e-9  # of a unit: a kink this near the spot is at it


class Axis(NamedTuple):
    """A risk factor, and the scenarios in which it is bumped."""

    greeks: tuple[str, ...]  # the first derivative along it, and perhaps the second
    at: Callable[[float], Scenario]  # once it has moved by so much
    unit: float  # a move over which the price is smooth
    natural: float  # a move over which an ordinary price changes by its own size
    allows: Callable[[float], bool] = lambda by: True  # whether no kink lies within that move

    @property
    def is_spot(self) -> bool:
        """Whether this is the axis of delta."""
        return "delta" in self.greeks

    def size(self, order: int, greek: float, price: float) -> float:
        """Return what a Greek's error is measured against, since the Greek itself may be zero."""
        return abs(greek) + abs(price) / self.natural**order


def axes_of(contract: Contract, model: Model) -> tuple[list[Axis], dict[str, str]]:
    """Return the axes along which there are Greeks, and why each other Greek is missing."""
    position = _Position(contract, model, *restated(contract, model))
    if contract.maturity == 0:
        return [], dict.fromkeys(GREEKS, "no time is left")
    if not position.process.is_random:
        return [], dict.fromkeys(GREEKS, "with no volatility, nothing smooths the payoff's kinks")
    axes, missing = [], dict[str, str]()
    for greeks, axis in (
        (("delta", "gamma"), position.spot),
        (("vega",), position.volatility),
        (("rho",), position.rate),
        (("theta",), position.time),
    ):
        try:
            axes.append(axis())
        except NoMethodError as error:
            missing |= dict.fromkeys(greeks, str(error))
    if any(axis.greeks == ("delta",) for axis in axes):
        missing["gamma"] = (
            "the spot is at the level to be passed, and gamma differs on its two sides"
        )
    return axes, missing


@dataclass(frozen=True)
class _Position:
    contract: Contract
    model: Model
    claim: Claim  # these two as the engines see them
    process: Process

    @property
    def _move(self) -> Callable[[str, float], Model]:
        return self.model._member("moved")

    def _moved(self, term: str, by: float) -> Scenario:
        claim, process = restated(self.contract, self._move(term, by))
        if term == "spot" and isinstance(claim, OnPath) and claim.with_spot:
            return _without_extremes(claim, process)
        return claim, process

    def _axis(self, term: str, *greeks: str, unit: float, natural: float) -> Axis:
        return Axis(greeks, partial(self._moved, term), unit, natural)

    def spot(self) -> Axis:
        claim, process = self.claim, self.process
        if process.is_positive and process.spot == 0:
            raise NoMethodError("the spot is zero, the end of its range, so it cannot move down")
        unit = typical_move(process, smoothing_time(claim, process))
        unit = min(unit, process.spot / 2) if process.is_positive else unit
        self._require_fixed_dynamics(unit / 8)
        below, above = (self._regime(side * _BESIDE * unit) for side in (-1, 1))
        greeks = ("delta", "gamma") if below == above else ("delta",)
        if below != above and claim._has_barriers:
            raise NoMethodError("the spot is on a barrier, where the price has a kink")
        if below != above and not claim.schedule.is_continuous:
            raise NoMethodError("the spot is at the level to be passed, so there are two deltas")
        regime = below if above is None else above
        axis = self._axis(
            "spot", *greeks, unit=unit, natural=typical_move(process, claim.schedule.horizon)
        )
        return axis._replace(allows=lambda by: self._regime(by) == regime)

    def _regime(self, by: float) -> int | None:
        """Return what tells the smooth stretches of the price apart, or None past the last."""
        try:
            claim, process = self._moved("spot", by)
        except ValueError:
            return None
        return claim._regime(process.spot)

    def _require_fixed_dynamics(self, by: float) -> None:
        here, there = self.process, process_of(self._move("spot", by), self.contract.maturity)
        if not (isinstance(here, Lamperti) and isinstance(there, Lamperti)):
            return
        coefficients = [[m.drift_at(here.spot), m.volatility_at(here.spot)] for m in (here, there)]
        if not np.allclose(coefficients[0], coefficients[1], rtol=1e-9, atol=0):
            raise NoMethodError(
                f"{here.name}'s coefficients change with its spot; override `moved` to "
                "say what stays fixed"
            )

    def volatility(self) -> Axis:
        self._move("volatility", 0.0)
        volatility: Any = self.model.volatility  # type: ignore[attr-defined]
        values = up_to(self.contract.maturity, volatility).values
        return self._axis("volatility", "vega", unit=min(values), natural=max(values))

    def rate(self) -> Axis:
        self._move("rate", 0.0)
        horizon = self.contract.maturity
        # It discounts, and it may shift the close by spot * rate * horizon.
        unit = 1 / horizon / max(1, abs(self.process.spot) / typical_move(self.process, horizon))
        return self._axis("rate", "rho", unit=unit, natural=1 / horizon)

    def time(self) -> Axis:
        claim, process, horizon = self.claim, self.process, self.contract.maturity

        def at(elapsed: float) -> Scenario:
            later = process_of(self.model._member("later")(elapsed), horizon - elapsed)
            return claim._later(elapsed, process.spot), later

        earliest, latest = claim._earliest(), first_knot(claim, process) / 2
        unit = smoothing_time(claim, process)
        drifted, noise = gaussian_step(process, unit)
        unit /= max(1, abs(drifted) / noise)  # the drift may outweigh the noise
        return Axis(("theta",), at, unit, horizon, lambda by: earliest < by < latest)


def _without_extremes(claim: OnPath, process: Process) -> Scenario:
    """Return a scenario whose function is refused, if it ever asks for the high or the low."""

    def refuse(_: int) -> NoReturn:
        raise NoMethodError(
            "the spot counts in the high or the low that the function reads, so the price may have "
            "kinks that a step would hide. It does not count if a window opens later"
        )

    def function(path: Path) -> Any:
        blind = copy(path)
        blind._extreme = refuse
        return claim.function(blind)

    return replace(claim, function=function), process
