"""What every contract provides."""

from typing import Any, ClassVar

import numpy as np

from supremum._checks import any_of, instance
from supremum._subclasses import (
    cached,
    declares_field,
    holds_data,
    is_ours,
    make_room,
    our_base,
    our_member,
    overrides_method,
)
from supremum.claims import Claim, Digital, Payoff, Vanilla
from supremum.claims.overridden import OwnPayoff
from supremum.levels import Level, moves
from supremum.models import Model
from supremum.models.base import process_of
from supremum.processes import Process
from supremum.schedule import Monitoring, Schedule
from supremum.terms import TERMS, Checked, Unit, default

_ADDED_MEMBERS = frozenset({"claim", "opens_later", "at_exercise"})  # since the first release
_RESERVED = "kind", "maturity", "monitoring", "strike", "extreme", "barrier", "lower", "upper"
_LEVEL_PROBES = 257  # times at which a smooth level is tested for its sign
_LEVELS = frozenset(name for name, term in TERMS.items() if term.unit is Unit.LEVEL)
_LEVELS_OF_MODELS = "spot", "start", "level"


class Contract(Checked):
    """The terms of a contract, as a frozen dataclass with a ``maturity`` and a method `claim`.

    Fields that are named as in the built-in contracts are checked in the same way. A numeric one
    may be an array; `claim` is then called on each element in turn.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class Forward(sup.Contract):
    ...     maturity: float
    ...     def claim(self, spot):
    ...         return sup.claims.Close(self.schedule, sup.claims.Payoff(lambda s: s - spot))
    ...
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.reference_price(Forward(maturity=1.0), stock), 4)
    4.8771
    """

    maturity: float
    # Its names in the sheet's column `family`, each with the terms that the name settles.
    families: ClassVar[dict[str, dict[str, str]]] = {}
    # The cells that pick this class, if it shares those names with another.
    picked_by: ClassVar[dict[str, str]] = {}
    _takes_basket: ClassVar[bool] = False

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if not is_ours(cls):
            make_room(cls, _ADDED_MEMBERS)

    def __post_init__(self) -> None:
        self._check_terms()
        if self._term("already_hit") and self._member("opens_later", bool):
            raise ValueError("already_hit cannot be true, since the window has not yet opened")
        if "maturity" not in self._arrays:
            self.schedule  # noqa: B018  (dates that do not fit the maturity are refused here)

    @property
    def _has_linked_arrays(self) -> bool:
        has_times = isinstance(getattr(self, "monitoring", 1), tuple) or self._term("window")
        return super()._has_linked_arrays or bool(has_times and "maturity" in self._arrays)

    def _has_own_meaning(self, name: str) -> bool:
        return False

    def _member(self, name: str, kind: type) -> Any:
        """Return a property's value, or ours if a subclass means something else by its name."""
        value = getattr(self, name)
        if self._is_ours:
            return value
        is_meant = isinstance(value, kind) and not holds_data(self, name)
        return value if is_meant else our_member(self, name)

    def claim(self, spot: float) -> Claim:
        """Restate the contract, for a path that starts at `spot`."""
        raise NotImplementedError(f"{type(self).__name__} must define the method `claim`")

    @cached
    def schedule(self) -> Schedule:
        """The times that the payoff looks at; with no term `monitoring`, maturity alone."""
        monitoring: Monitoring = getattr(self, "monitoring", 1)
        return Schedule.of(self.maturity, monitoring).within(self._term("window"))

    @property
    def opens_later(self) -> bool:
        """Whether there is a window, and it leaves out time zero."""
        window = self._term("window")
        return bool(window and window[0])

    def check_against(self, model: Model) -> None:
        """Refuse a contract that makes no sense under this model."""
        instance("model", model, Model)
        if not model.is_positive:
            return
        for name, level in list(vars(self).items()):
            if name not in _LEVELS or level is None or name in self._not_terms:
                continue
            if moves(level):
                if "maturity" in self._arrays:  # each element is checked up to its own
                    continue
                level = _least(Level(name, level), self.schedule)
            if any_of(level < 0 if name == "strike" else level <= 0):
                raise ValueError(f"{name} must be positive, as the model's prices are, not {level}")


def _least(level: Level, schedule: Schedule) -> float:
    """Return a moving level's least value while it is monitored."""
    times = schedule.dates
    if schedule.is_continuous:
        steps = [t for t in level.until(schedule.last).breaks if t > schedule.opens]
        times = np.append(np.linspace(schedule.opens, schedule.last, _LEVEL_PROBES), steps)
    return float(level(times).min())


class Option(Contract):
    """A call or a put."""

    kind: str

    @property
    def sign(self) -> int:
        """1 for a call and -1 for a put."""
        return 1 if self.kind == "call" else -1

    def _overrides(self, *methods: str) -> bool:
        """Return whether a subclass pays by its own version of one of these, and not by `claim`."""
        if self._is_ours or overrides_method(self, "claim"):
            return False
        base = our_base(type(self))
        pairs = (
            (getattr(self, name), getattr(base, name)) for name in methods if hasattr(base, name)
        )
        return any(callable(x) and getattr(x, "__func__", x) is not ours for x, ours in pairs)

    def _has_own_meaning(self, name: str) -> bool:
        """Return whether a subclass's field is no term. Its own methods may be what reads it."""
        if name in _RESERVED or overrides_method(self, "claim"):
            return False
        is_read_there = self._overrides("payoff", "intrinsic", "mean")
        return is_read_there or name in _LEVELS_OF_MODELS or Checked._has_own_meaning(self, name)


class Struck(Option):
    """A call or a put with a fixed strike."""

    strike: float

    def intrinsic(self, value: Any) -> Any:
        """Return the call's or the put's payoff on a value."""
        return Vanilla(self.sign, self.strike)(value)


class Exercised(Struck):
    """A call or a put on the close, which may pay cash or the asset if it ends in the money."""

    pays: str = default("pays")
    payout: float = default("payout")

    def __post_init__(self) -> None:
        super().__post_init__()
        if not any_of(self._term("payout") != Exercised.payout):
            return
        if (pays := self._term("pays")) != "cash" and not declares_field(type(self), "payout"):
            raise ValueError(f"payout is paid only if pays is 'cash', but it is {pays!r}")

    @property
    def at_exercise(self) -> Payoff:
        """What the option pays on each close, barriers aside."""
        if self._overrides("intrinsic"):
            return OwnPayoff(self.intrinsic, self.strike)
        if (pays := self._term("pays")) == "vanilla":
            return Vanilla(self.sign, self.strike)
        return Digital(self.sign, self.strike, self._term("payout") if pays == "cash" else None)


def restated(contract: Contract, model: Model) -> tuple[Claim, Process]:
    """Check a contract against a model, and restate both. The engines go on from here."""
    instance("contract", contract, Contract)
    process = process_of(model, contract.maturity)
    contract.check_against(model)
    is_usual = contract._is_ours or overrides_method(contract, "claim")
    claim = (contract.claim if is_usual else our_member(contract, "claim"))(model.spot)
    instance("what `claim` returns", claim, Claim)
    return claim, process


def restated_lognormal(contract: Contract, model: Model) -> tuple[Claim, Any] | None:
    """Return the claim, and the `_lognormal` parameters of plain GBM. Both may hold arrays.

    Otherwise return None, and leave any error to `restated`. A user's class is never given arrays.
    """
    market = getattr(model, "_lognormal", None)
    if market is None or not (isinstance(contract, Contract) and contract._is_ours):
        return None
    if contract._arrays and contract._has_linked_arrays:
        return None
    try:
        contract.check_against(model)
    except ValueError:
        return None
    return contract.claim(model.spot), market
