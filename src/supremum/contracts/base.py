"""What every contract provides."""

from functools import cached_property
from typing import Any, ClassVar

from supremum._checks import instance
from supremum.claims import Claim, Vanilla
from supremum.models import Model
from supremum.schedule import Monitoring, Schedule
from supremum.terms import Checked, Unit


class Contract(Checked):
    """The terms of a contract, as a frozen dataclass with a ``maturity`` and a method `claim`.

    Fields that are named as in the built-in contracts are checked in the same way.

    Examples
    --------
    >>> from supremum import European
    >>> isinstance(European("call", strike=100, maturity=1.0), Contract)
    True
    """

    maturity: float
    # Its names in the sheet's column `family`, each with the terms that the name settles.
    families: ClassVar[dict[str, dict[str, str]]] = {}

    def __post_init__(self) -> None:
        self._check_terms()
        self.schedule  # noqa: B018  (dates that do not fit the maturity are refused here)

    def claim(self, spot: float) -> Claim:
        """Restate the contract, for a path that starts at `spot`."""
        raise NotImplementedError(f"{type(self).__name__} must define the method `claim`")

    @cached_property
    def schedule(self) -> Schedule:
        """The times that the payoff looks at; with no term `monitoring`, maturity alone."""
        monitoring: Monitoring = getattr(self, "monitoring", 1)
        return Schedule.of(self.maturity, monitoring)

    def check_against(self, model: Model) -> None:
        """Refuse a contract that makes no sense under this model."""
        instance("model", model, Model)
        for name, level in self._terms_in(Unit.LEVEL).items():
            if model.is_positive and (level < 0 or (level == 0 and name != "strike")):
                raise ValueError(f"{name} must be positive, as the model's prices are, not {level}")


class Option(Contract):
    """A call or a put."""

    kind: str

    @property
    def sign(self) -> int:
        """1 for a call and -1 for a put."""
        return 1 if self.kind == "call" else -1


class Struck(Option):
    """A call or a put with a fixed strike."""

    strike: float

    def intrinsic(self, value: Any) -> Any:
        """Return the call's or the put's payoff on a value."""
        return Vanilla(self.sign, self.strike)(value)


def claim_of(contract: Contract, model: Model) -> Claim:
    """Check a contract against a model, and restate it. The engines go on from here."""
    instance("contract", contract, Contract)
    contract.check_against(model)
    return contract.claim(model.spot)
