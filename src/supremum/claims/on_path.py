"""The claim that is any function of a path. It can only be simulated."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array, NoMethodError
from supremum.claims.base import Claim
from supremum.claims.engines import Drawn, Expectations, Generator, Pathwise
from supremum.montecarlo.stream import Stream
from supremum.processes import Process
from supremum.processes.timeline import MonitoredLevels, Timeline, noiseless_marks
from supremum.schedule import nearest


class Path:
    """What a payoff sees of many paths at once. Only what it asks for is drawn.

    Attributes
    ----------
    close : ndarray
        The state at maturity, for each path.
    high : ndarray
        Its maximum over what is monitored. The spot counts, unless a window opens later.
    low : ndarray
        Its minimum, likewise.
    on_dates : ndarray
        A row for each path and a column for each date, as from `sample_paths`.

    Examples
    --------
    >>> second = sup.PathPayoff(lambda path: path.on_dates[:, 1], maturity=1.0, monitoring=4)
    >>> round(sup.price(second, sup.GBM(100, 0.0, 0.2), rng=1).value)
    100
    """

    def __init__(
        self, close: Array, extreme: Callable[[int], Array], on_dates: Callable[[], Array] | None
    ) -> None:
        self.close, self._extreme, self._on_dates = close, extreme, on_dates

    @cached_property
    def high(self) -> Array:
        """The maximum."""
        return self._extreme(1)

    @cached_property
    def low(self) -> Array:
        """The minimum."""
        return self._extreme(-1)

    @cached_property
    def on_dates(self) -> Array:
        """The states on the dates."""
        if self._on_dates is None:
            raise ValueError("on_dates needs dates: give `dates`, or monitoring on dates")
        return self._on_dates().swapaxes(0, 1)


@dataclass(frozen=True, eq=False)
class OnPath(Claim):
    """Pays a function of a `Path`, at maturity or on its dates.

    Parameters
    ----------
    schedule : Schedule
    function : callable
        Takes a `Path`, and returns one value for each of its paths, or a row of cash flows for each.
    with_spot : bool
        Whether the spot counts in the high and the low.

    Examples
    --------
    >>> from dataclasses import dataclass
    >>> @dataclass(frozen=True)
    ... class Span(sup.Contract):
    ...     maturity: float
    ...     monitoring: int | None = None  # None is continuous monitoring
    ...     def claim(self, spot):
    ...         return sup.claims.OnPath(self.schedule, lambda path: path.high - path.low)
    ...
    >>> stock = sup.GBM(spot=100, rate=0.05, volatility=0.2)
    >>> round(sup.price(Span(maturity=1.0), stock, rng=1).value, 1)
    31.5
    """

    function: Callable[[Path], Any]
    with_spot: bool = True

    @cached_property
    def _dates(self) -> Array:
        """The times of `Path.on_dates`, and of any cash flows."""
        return np.array(self.schedule.fixings) if self.schedule.fixings else self.schedule.dates

    @property
    def _has_dates(self) -> bool:
        return bool(self.schedule.fixings or self.schedule.size)

    def _noiseless_value(self, process: Process) -> float:
        return float(self._discounted(self._noiseless_path(process), process)[0])

    def _noiseless_path(self, process: Process) -> Path:
        """Return the one path of a model with no volatility."""
        schedule, path = replace(self.schedule, fixings=()), process.without_noise
        states = np.append(noiseless_marks(schedule, process)[1], [process.spot] * self.with_spot)
        return Path(
            path(np.array([schedule.horizon])),
            lambda side: side * (side * states).max(keepdims=True),
            (lambda: path(self._dates)[:, None]) if self._has_dates else None,
        )

    def _value(self, engine: Expectations) -> float:
        raise NoMethodError(
            "contract: a payoff that is any function of the path has no reference price; `price` "
            "simulates it"
        )

    @property
    def _monitored(self) -> MonitoredLevels:
        return MonitoredLevels.extremes(1, -1)

    def _pathwise(self, generator: Generator, conditioned: bool) -> Pathwise:
        continuous, state = self.schedule.is_continuous, generator.transform.state
        # The second extreme to be read gets a factor too, so that the pilot can seek out either.
        normals = int(continuous and self._monitored == MonitoredLevels.extremes(1, -1))
        fixed, monitored = self._rows(generator)

        def read(stream: Stream, paths: Drawn, variates: Array | None) -> Array:
            seen = paths
            if self.schedule.fixings:
                seen = replace(paths, on_dates=paths.on_dates[monitored])
            rows = [] if variates is None else list(np.atleast_2d(variates))
            first = rows[0] if len(rows) > normals else None
            second = -np.log(ndtr(-rows[-1]).clip(1e-300, 1 - 1e-16)) if normals else None
            leading = [second, first]

            def extreme(side: int) -> Array:
                return state(seen.extreme(stream, side, leading.pop(), self.with_spot))

            on_dates = (lambda: state(paths.on_dates[fixed])) if self._has_dates else None
            path = Path(state(paths.terminal), extreme, on_dates)
            return self._discounted(path, generator.process)

        # A function of the dates may pay on any one of them, which takes every factor to move.
        found = Pathwise(read, continuous, normals)
        return found._replace(searched=generator.knots.size) if self._has_dates else found

    def _rows(self, generator: Generator) -> tuple[Any, Any]:
        """Return the rows of the paths' `on_dates` that are shown, and those that are monitored."""
        if not self.schedule.fixings:
            return slice(None), slice(None)
        line = Timeline.of(replace(self.schedule, fixings=()), generator.process, generator.knots)
        return nearest(generator.dates, self._dates), line.dated[generator.timeline.dated]

    def _stake(self, spot: float, usual: Array, jumped: Array) -> float:
        return 0.0

    @property
    def _has_known_form(self) -> bool:
        return False

    def pays(self, path: Path) -> Array:
        """Return the payment on each path, or a row of cash flows for each."""
        dates = len(self.schedule.fixings) or self.schedule.size
        return one_a_path(self.function, len(path.close), path, dates=dates)

    def _discounted(self, path: Path, process: Process) -> Array:
        paid = self.pays(path)
        if paid.ndim == 1:
            return process.discount(self.schedule.horizon) * paid
        return np.einsum("pd,d->p", paid, np.exp(-process.interest(self._dates)))


def one_a_path(function: Callable[..., Any], paths: int, *arguments: Any, dates: int = 0) -> Array:
    """Call a user's function, and say what is wrong if it does not work on arrays."""
    advice = "function must take arrays and return one value a path, as np.maximum does"
    try:
        values = np.asarray(function(*arguments), dtype=float)
    except NoMethodError:
        raise
    except (TypeError, ValueError) as error:
        kind = TypeError if isinstance(error, TypeError) else ValueError
        raise kind(f"{advice}, but it failed: {error}") from error
    if values.shape != (paths,) and not (dates and values.shape == (paths, dates)):
        flows = f", or cash flows of shape {(paths, dates)}" if dates else ""
        hint = "; cash flows need dates" if values.ndim == 2 and not dates else ""
        raise ValueError(f"{advice}{flows}, not shape {values.shape}{hint}")
    return values
