"""The distribution of a path's maximum drawdown."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from supremum._checks import Array, non_negative
from supremum.distributions.base import Distribution, checked, checked_monitoring
from supremum.distributions.brownian import BrownianDrawdown, as_brownian
from supremum.distributions.distance import Axis, DistanceDistribution, FractionAxis, PointMass
from supremum.distributions.solved_drawdown import SolvedDrawdown
from supremum.models import Model
from supremum.models.base import process_of
from supremum.samplers.drawdown import sample_drawdown
from supremum.schedule import Monitoring, Schedule


class MaxDrawdown(Distribution):
    r"""The distribution of the largest fall from a peak to a later trough, up to a horizon.

    Under GBM, CEV and jumps it is a fraction of the peak,

    .. math:: D = \max_{s \le t \le T} (1 - S_t / S_s),

    and otherwise it is in the model's units. The start counts as a peak. On dates there is an atom
    at zero, of probability ``cdf(0)``. The methods are `Distribution`'s.

    Brownian motion and GBM invert Taylor's (1975) transform. Curves and jumps take collocation, and
    other diffusions Lehoczky's (1977) transform; two resolutions must agree. Dates take Lindley's
    (1952) recursion. Except in the first case, `cdf` errs by about 1e-7 however small it is, and
    the error of `pdf` is absolute too.

    `NoMethodError` is raised for cash dividends; for CIR, CEV and `Diffusion` on dates, or where
    the fall could take them near zero; and for an Ornstein-Uhlenbeck level that is a curve, in
    continuous time. There can be at most 10,000 dates. `rvs` works under every model.

    Parameters
    ----------
    model : Model
    horizon : float or array_like
    monitoring : None, int or sequence of float
        Every instant, the m dates T/m, 2T/m, .., T, or the times listed.

    Examples
    --------
    >>> fund = sup.GBM(100, 0.05, 0.2)
    >>> round(sup.distributions.MaxDrawdown(fund, horizon=1.0).ppf(0.95), 4)
    0.3474
    >>> round(sup.distributions.MaxDrawdown(fund, 1.0, monitoring=4).cdf(0), 4)  # no quarter falls
    0.0788
    """

    horizon: Any
    monitoring: Any

    def __init__(self, model: Model, horizon: ArrayLike, monitoring: Monitoring = None) -> None:
        horizon = checked(non_negative, "horizon", horizon)
        monitoring = checked_monitoring(monitoring, horizon)
        super().__init__(model, horizon=horizon, monitoring=monitoring)

    def _closed_form(self) -> DistanceDistribution | None:
        if self.monitoring is not None or not (found := as_brownian(self.model, self.horizon)):
            return None
        ((_, unit, is_log), drift), root = found, np.sqrt(self.horizon)
        if is_log != self.model._is_relative:
            return None
        return BrownianDrawdown((FractionAxis if is_log else Axis)(0.0, unit * root), drift * root)

    def _solved(self) -> DistanceDistribution:
        process = process_of(self.model, self.horizon)
        if not process.is_random or self.horizon == 0:
            return PointMass(self.rvs(rng=0))
        return SolvedDrawdown(process, Schedule.of(self.horizon, self.monitoring))

    def _draw(self, n: int, rng: np.random.Generator) -> Array:
        return sample_drawdown(self.model, self.horizon, n, self.monitoring, rng=rng).drawdown
