"""Each model has a process of the right type, and its own members are right without `until`."""

import pickle

import numpy as np
import pytest

import supremum as sup
from supremum import processes
from supremum.models.base import process_of

CURVE = sup.Curve([0.5, 1.0], [0.3, 0.1])


@pytest.mark.parametrize(
    ("model", "horizon", "kind"),
    [
        (sup.BrownianMotion(), 1, processes.Brownian),
        (sup.GBM(100, 0.05, CURVE), 0.4, processes.Brownian),
        (sup.GBM(100, 0.05, CURVE), 0.6, processes.PiecewiseBrownian),
        (sup.GBM(100, 0.05, 0.2, cash_dividends={0.5: 2}), 0.4, processes.Brownian),
        (sup.GBM(100, 0.05, 0.2, cash_dividends={0.5: 2}), 0.5, processes.WithDividends),
        (sup.OrnsteinUhlenbeck(0, 2, 1, 0.5), 1, processes.LinearDiffusion),
        (sup.CIR(1, 2, 1, 0.5), 1, processes.Bessel),
        (sup.CEV(100, 0.05, 0.2, -0.5), 1, processes.Bessel),
        (sup.Diffusion(0, np.sin, np.cosh), 1, processes.Lamperti),
        (sup.Merton(100, 0.05, 0.2, 1, -0.1, 0.1), 1, processes.JumpDiffusion),
        (sup.Merton(100, 0.05, 0.2, 0, -0.1, 0.1), 1, processes.Brownian),
        (sup.GBM(100, 0.05, 0.0), 1, processes.Process),
    ],
)
def test_type(model, horizon, kind):
    assert type(process_of(model, horizon)) is kind
    assert pickle.loads(pickle.dumps(model)).spot == model.spot


def test_members_need_no_restating():
    paying = sup.GBM(100, 0.05, 0.2, cash_dividends={0.5: 2})
    assert paying.without_noise(1.0) == pytest.approx(100 * np.exp(0.05) - 2 * np.exp(0.025))
    assert (paying.is_gaussian, paying.has_bridges, paying.constant_drift) == (False, True, None)
    assert paying.drops(np.array([0.5, 1.0])).tolist() == [2, 0]
    curved = sup.GBM(100, CURVE, CURVE)
    assert (curved.state(0.0), curved.is_gaussian, curved.breaks) == (100, True, (0.5,))
    assert curved.discount(1.0) == pytest.approx(np.exp(-0.2))
    assert curved.exponent * curved.transitions(np.ones(1))[2] == pytest.approx(0.05**0.5)
    assert sup.Kou(100, 0.05, 0.2, 1, 0.3, 9, 5, 0.01).drift_at(100.0) == pytest.approx(4)


def test_a_subclass_may_describe_its_own_pieces():
    curved = sup.GBM(100, 0.05, CURVE)

    class Pieces(sup.Model):
        spot, rate, is_positive = 100.0, 0.05, True
        exponent, breaks, has_bridges = 0.3, (0.5,), True
        drift_at, volatility_at = curved.drift_at, curved.volatility_at
        state, coordinate, transitions = curved.state, curved.coordinate, curved.transitions

    option = sup.Barrier("call", 100, 1.0, barrier_type="down-and-out", barrier=85)
    exact = sup.reference_price(option, curved)
    assert sup.reference_price(option, Pieces()) == pytest.approx(exact, rel=1e-12)
