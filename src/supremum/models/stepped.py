"""What the models whose terms may be curves share."""

import math
from collections.abc import Callable
from dataclasses import fields
from functools import partial
from typing import Any, ClassVar

from supremum._subclasses import cached, our_base
from supremum.curve import Curve, breaks_of, later, simplest
from supremum.models.base import Model


class Stepped(Model):
    """A model in which each of the `_curved` terms is a number or a `Curve`."""

    _curved: ClassVar[tuple[str, ...]]

    @cached
    def _is_constant(self) -> bool:
        return not any(isinstance(getattr(self, name), Curve) for name in self._curved)

    @cached
    def _step_times(self) -> tuple[float, ...]:
        """The `breaks`, a name to which a subclass may give a meaning of its own."""
        return () if self._is_constant else self._breaks_of_terms()

    def _breaks_of_terms(self) -> tuple[float, ...]:
        return breaks_of(*(simplest(math.inf, getattr(self, name)) for name in self._curved))

    @property
    def breaks(self) -> tuple[float, ...]:
        """The times at which a curve steps, or a dividend is paid."""
        return self._step_times

    def until(self, horizon: float) -> Model:
        """Return the model with none of the `breaks` that come after the horizon."""
        return self if self._is_constant else self._rebuilt(partial(simplest, horizon))

    def later(self, elapsed: float) -> Model:
        """Return the model with its `breaks` nearer."""
        return self if self._is_constant else self._rebuilt(partial(later, elapsed=elapsed))

    def _rebuilt(self, change: Callable[[Any], Any], **others: Any) -> Model:
        """Return the library's own model, with each curved term changed and some others given."""
        kind = our_base(type(self))
        terms = {field.name: getattr(self, field.name) for field in fields(kind)}
        return kind(**terms | {name: change(terms[name]) for name in self._curved} | others)
