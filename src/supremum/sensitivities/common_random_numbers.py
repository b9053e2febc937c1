r"""Greeks of any claim under any model, by finite differences on common random numbers.

The pricing engine is run on each bumped scenario with the same random numbers, and a Greek is
:math:`\sum_j w_j V(\theta + h_j)` for the weights of a difference formula (Glasserman, 2004,
section 7.1). If a path's value is continuous in the parameter, small bumps add no variance. If it
can jump, because the payoff does or because the sampler rejects, the variance grows as the bump
shrinks. The bumps are then large, and five points keep their bias small.
"""

from typing import cast

import numpy as np

from supremum._checks import Array
from supremum.claims import Average, Claim
from supremum.claims.barrier import BarrierClaim
from supremum.montecarlo.average import Sample
from supremum.montecarlo.integrand import Integrand
from supremum.montecarlo.stream import Stream, rewind
from supremum.pricing.estimators import gaussian_average
from supremum.pricing.pathwise import general_integrand
from supremum.pricing.registry import best_integrand
from supremum.processes import JumpDiffusion, Process
from supremum.processes.timeline import Timeline, is_exact_on
from supremum.samplers.generators.compound_poisson import same_counts
from supremum.sensitivities.likelihood_ratio import Shifts, crossing_control
from supremum.sensitivities.plan import Differences, Plan, tiny
from supremum.sensitivities.risk_factors import Axis
from supremum.sensitivities.stencil import Stencil

_SHORT = 0.05  # of the spot's unit: gamma sees a kink only on the paths that a step takes across it
# Large bumps, as shares of each unit. They were set by trial, to keep the bias under the noise.
_LONG = {"delta": 0.2, "vega": 0.08, "rho": 0.15, "theta": 0.1}
_LONGER = 1.75  # times as long, for central differences where noise far exceeds their bias
_LONG_SHARE = 1 / 4  # of the paths, for each of vega, rho and theta, which take four scenarios each
_BLOCK = 2**14  # so that the scenarios' rows stay in the cache


def plans(claim: Claim, process: Process, axes: list[Axis]) -> list[Plan]:
    """Return one run with short steps, or one for each axis with long ones."""
    needs_no_path = gaussian_average.METHOD.is_valid(claim, process)
    is_exact = is_exact_on(claim.schedule, process) or needs_no_path
    one_knot = is_exact and Timeline.of(claim.schedule, process).knots.size == 1
    # A likelihood-ratio shift at the only knot makes the close the same in every scenario.
    is_fixed = one_knot and claim._breakpoints is not None and _breaks_stay(axes)
    has_kinks = not is_fixed or claim._pays_early
    can_jump = _can_jump(claim, process)
    is_multilevel = _integrand(claim, process).walk is None and not needs_no_path

    def plan(stencils: list[Stencil], share: float = 1.0) -> Plan:
        is_shifted = is_fixed or (claim._has_barriers and (is_exact or claim.schedule.size > 0))
        found = _plan(Differences.of(stencils), is_shifted, is_exact)
        return found._replace(
            share=share, has_kinks=has_kinks, is_discontinuous=can_jump and not is_fixed
        )

    if is_exact and not is_multilevel and (is_fixed or not can_jump):
        short = [Stencil.of(a, _SHORT, 5) if a.is_spot and has_kinks else tiny(a) for a in axes]
        return [plan(short)]
    # A sampler that rejects shares less noise between scenarios, the more of the path is read.
    is_noisy = not is_exact and (can_jump or claim._has_levels)
    return [plan([_long(axis, is_noisy)], 1.0 if axis.is_spot else _LONG_SHARE) for axis in axes]


def _long(axis: Axis, is_noisy: bool) -> Stencil:
    share = _LONG[axis.greeks[0]]
    longer = Stencil.of(axis, _LONGER * share, 5)
    return longer if is_noisy and sum(longer.offsets) == 0 else Stencil.of(axis, share, 5)


def _breaks_stay(axes: list[Axis]) -> bool:
    """Return whether the states at which the payment breaks stay put as the spot moves."""
    moved = [[a.at(by)[0]._breakpoints for by in tiny(a).moves] for a in axes if a.is_spot]
    return all(found[0] == found[1] for found in moved)


def _can_jump(claim: Claim, process: Process) -> bool:
    """Return whether a small change of the path can make a large one in the payment."""
    is_barrier = claim._has_barriers  # whose probability is smooth only between dates
    has_steps = is_barrier and bool(Timeline.of(claim.schedule, process).dated.any())
    return has_steps or not claim._is_continuous


def _integrand(claim: Claim, process: Process) -> Integrand:
    """Return the engine's integrand. Those that skip dates cannot be drawn twice alike."""
    simplest = claim._simplified(process)
    if isinstance(simplest, float):
        return Integrand(
            "exact", lambda _, z, __: Sample(0 * z[0]), 1, 2**17, offset=simplest, is_unimodal=True
        )
    # Under jumps, the error in a control's mean would not be small beside a bump.
    has_control = isinstance(simplest, Average) and not isinstance(process, JumpDiffusion)
    return (best_integrand if has_control else general_integrand)(simplest, process)


def _mean_jumps(claim: Claim, process: Process) -> float:
    """Return the mean number of jumps, or zero if the paths are drawn at more than one rate."""
    horizon = claim.schedule.horizon
    if not isinstance(process, JumpDiffusion) or process.has_heavy_tail(horizon):
        return 0.0
    return process.jumps.jump_rate * horizon


def _plan(differences: Differences, is_shifted: bool, is_exact: bool) -> Plan:
    scenarios = differences.scenarios
    integrands = [_integrand(*scenario) for scenario in scenarios]
    base = max(integrands, key=lambda integrand: integrand.factors)
    walk, (claim, process) = base.walk, scenarios[integrands.index(base)]
    # A step may change the number of knots. Such a scenario shares only the leading factors.
    walks = [
        x.walk if walk and x.walk and x.walk.knots.size == walk.knots.size else None
        for x in integrands
    ]
    shifts = Shifts.of((claim, process), scenarios, walk.knots) if walk and is_shifted else None
    control = None
    if shifts and claim._has_barriers and claim.schedule.size > 1 and all(walks):
        control = crossing_control(cast(BarrierClaim, claim), process, shifts, base.offset)
    unbumped_jumps, *jumps = (_mean_jumps(*scenario) for scenario in [(claim, process), *scenarios])

    def evaluate(stream: Stream, z: Array, exponential: Array | None) -> Sample:
        shocks = walk.factors.shocks(stream, z) if walk else z
        saved = stream.copy()
        values = control(stream, shocks) if control else np.zeros((len(scenarios), z.shape[1]))
        ratio: Array | float
        for row, (integrand, own) in enumerate(zip(integrands, walks, strict=True)):
            rewind(stream, saved)
            if not own:
                leading = z[: integrand.factors].copy()
                values[row] = integrand.evaluate(stream, leading, exponential).values
                continue
            if shifts:
                normal, ratio = shifts.shifted(row, shifts.normal(shocks))
                moved = shifts.with_normal(shocks, normal)
            else:
                moved, ratio = shocks.copy(), 1.0
            if min(jumps[row], unbumped_jumps) > 0 and jumps[row] != unbumped_jumps:
                k = own.knots.size  # the row of the factor that counts the jumps
                moved[k], more = same_counts(shocks[k], unbumped_jumps, jumps[row])
                ratio = ratio * more
            values[row] += own.evaluate(stream, moved, exponential).values * ratio
        return Sample(values)

    # Which of several bridges takes a leading exponential is itself a jump.
    one_bridge = walk is not None and walk.knots.size == 1
    shared = Integrand(
        f"{base.name}+bump",
        evaluate,
        base.factors,
        min(base.block, _BLOCK),
        base.takes_exponential and (one_bridge or not is_exact),
        base.tilted,
        base.searched,
        base.jump_factors,
        is_unimodal=base.is_unimodal,
    )
    return Plan(differences, shared, np.array([integrand.offset for integrand in integrands]))
