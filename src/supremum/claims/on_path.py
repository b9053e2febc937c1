"""The claim that is any function of a path. It can only be simulated."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import ndtr

from supremum._checks import Array, NoMethodError
from supremum.claims.base import Claim
from supremum.claims.engines import Drawn, Expectations, Generator, Pathwise
from supremum.montecarlo.stream import Stream
from supremum.processes import Basket, Process
from supremum.processes.timeline import MonitoredLevels, Timeline, noiseless_marks
from supremum.schedule import Schedule, nearest

_DRAWDOWN = 0  # beside the sides 1 and -1 of the high and the low
_DRAWDOWN_KNOTS = 8  # Sobol points and importance sampling see a path only at its knots


class Path:
    """What a payoff sees of many paths at once. Only what it asks for is drawn.

    Under `Correlated`, each array has one more axis, the last, for the assets.

    Attributes
    ----------
    close : ndarray
        The state at maturity, for each path.
    high : ndarray
        Its maximum over what is monitored. The spot counts, unless a window opens later.
    low : ndarray
        Its minimum, likewise.
    drawdown : ndarray
        Its largest fall from a peak, likewise, in the units of `sample_drawdown`. Under continuous
        monitoring it cannot be read beside the high or the low, or for several assets.
    on_dates : ndarray
        A row for each path and a column for each date, as from `sample_paths`.

    Examples
    --------
    >>> second = sup.PathPayoff(lambda path: path.on_dates[:, 1], maturity=1.0, monitoring=4)
    >>> round(sup.price(second, sup.GBM(100, 0.0, 0.2), rng=1).value)
    100
    """

    def __init__(
        self,
        close: Array,
        extreme: Callable[[int], Array],
        on_dates: Callable[[], Array] | None,
        *,
        drawdown: Callable[[], Array] | None = None,
    ) -> None:
        self.close, self._extreme, self._on_dates = close, extreme, on_dates
        self._drawdown = drawdown

    @cached_property
    def high(self) -> Array:
        """The maximum."""
        return self._extreme(1)

    @cached_property
    def low(self) -> Array:
        """The minimum."""
        return self._extreme(-1)

    @cached_property
    def drawdown(self) -> Array:
        """The maximum drawdown."""
        if self._drawdown is None:
            raise ValueError("this path was given no drawdown")
        return self._drawdown()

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
        Takes a `Path`, and returns for each of its paths one value, or a row of cash flows.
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
    # What the function reads between the knots: the sides of extremes, or `_DRAWDOWN`.
    _reads: frozenset[int] = field(default=frozenset({1, -1}), kw_only=True, repr=False)

    def _decided(self, process: Process) -> "OnPath":
        """Call the function on flat paths, since what it reads decides how they are drawn."""
        if not self.schedule.is_continuous:
            return self
        flat, reads = np.array([process.spot] * 2, dtype=float), set()

        def noted(what: int) -> Array:
            reads.add(what)
            return flat * abs(what)

        def on_dates() -> Array:
            return np.stack([flat] * len(self.schedule.fixings))

        # A function that fails here fails again on real paths, if it is at fault.
        with suppress(Exception), np.errstate(all="ignore"):
            self.function(Path(flat.copy(), noted, on_dates, drawdown=lambda: noted(_DRAWDOWN)))
        is_special = _DRAWDOWN in reads or isinstance(process, Basket)
        return replace(self, _reads=frozenset(reads)) if is_special else self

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
        marks = noiseless_marks(schedule, process)[1]
        states = self._from_spot(marks[:, None], process)
        return Path(
            path(np.array([schedule.horizon])),
            lambda side: side * (side * states).max(axis=0),
            (lambda: path(self._dates)[:, None]) if self._has_dates else None,
            drawdown=lambda: _largest_fall(process, states),
        )

    def _from_spot(self, states: Array, process: Process) -> Array:
        """Put a row for the spot before those for later times, if it counts."""
        spot = np.broadcast_to(process.spot, (int(self.with_spot), *states.shape[1:]))
        return np.concatenate([spot, states])

    def _value(self, engine: Expectations) -> float:
        raise NoMethodError(
            "contract: a payoff that is any function of the path has no reference price; `price` "
            "simulates it"
        )

    @property
    def _monitored(self) -> MonitoredLevels:
        if _DRAWDOWN in self._reads:
            return MonitoredLevels.everywhere()
        return MonitoredLevels.extremes(*self._reads)

    @property
    def _path_schedule(self) -> Schedule:
        return self._with_knots(_DRAWDOWN_KNOTS) if _DRAWDOWN in self._reads else self.schedule

    def _pathwise(self, generator: Generator, conditioned: bool) -> Pathwise:
        process, state = generator.process, generator.transform.state
        is_bisected = _DRAWDOWN in self._reads or isinstance(process, Basket)
        has_leading = self.schedule.is_continuous and not is_bisected
        # The second extreme to be read gets a factor too, so that the pilot can seek out either.
        normals = int(has_leading and self._monitored == MonitoredLevels.extremes(1, -1))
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
                if _DRAWDOWN in self._reads:
                    raise _no_drawdown("jointly with the high or the low")
                return state(seen.extreme(stream, side, leading.pop(), self.with_spot))

            def drawdown() -> Array:
                if not self.schedule.is_continuous:
                    return _largest_fall(process, self._from_spot(state(seen.on_dates), process))
                if isinstance(process, Basket):
                    raise _no_drawdown("for the several assets of Correlated")
                if _DRAWDOWN not in self._reads:
                    raise _no_drawdown("unless the function reads it on every call")
                found = seen.drawdown(stream, process, self.with_spot)
                if not (process.is_relative and self.schedule.opens):
                    return found
                return np.where(state(seen.opening) > 0, found, 1.0)  # ruined before the window

            on_dates = (lambda: state(paths.on_dates[fixed])) if self._has_dates else None
            path = Path(state(paths.terminal), extreme, on_dates, drawdown=drawdown)
            return self._discounted(path, process)

        # A function of the dates may pay on any one of them, which takes every factor to move.
        found = Pathwise(read, has_leading, normals)
        reads_knots = self._has_dates or _DRAWDOWN in self._reads
        return found._replace(searched=generator.knots.size) if reads_knots else found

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


def _largest_fall(process: Process, states: Array) -> Array:
    """Return each path's maximum drawdown, given a row of states for each time."""
    if isinstance(process, Basket):
        each = [_largest_fall(x, states[..., k]) for k, x in enumerate(process.assets)]
        return np.stack(each, axis=-1)
    return process.fall(np.maximum.accumulate(states), states).max(axis=0)


def _no_drawdown(case: str) -> NoMethodError:
    return NoMethodError(
        f"contract: a continuous drawdown cannot be drawn {case}. Give monitoring dates"
    )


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
