"""A payoff of the user's own: dates beside the extremes, cash flows, drawdowns and baskets."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

import supremum as sup
from checks import assert_estimate

T, DATES = 0.7, [0.15, 0.4, 0.6]
STOCK = sup.GBM(100, 0.08, 0.25, 0.02)
MODELS = {
    "GBM": STOCK,
    "pieces": sup.GBM(
        100, sup.Curve([0.3, 1], [0.02, 0.2]), 0.3, cash_dividends={0.4: 6, 0.5: 3, T: 2}
    ),
    "OU": sup.OrnsteinUhlenbeck(100, 2, 90, 25, rate=0.1),
    "CEV": sup.CEV(100, 0.1, 0.6, -1.0),
    "Merton": sup.Merton(100, 0.1, 0.2, 2, -0.1, 0.1),
}


def calls(path):
    return np.maximum(path.on_dates - 95, 0)


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("watch", [{}, {"monitoring": 2}, {"window": (0.2, 0.5)}], ids=str)
def test_dates_are_paid_on_time_and_do_not_count_in_the_high(name, watch):
    def flows(path):
        return calls(path) + np.outer(np.maximum(path.high - 105, 0), [0, 0, 1])

    model, dates = MODELS[name], [0.15, 0.4, T]
    exact = sum(sup.reference_price(sup.European("call", 95, t), model) for t in dates)
    lookback = sup.price(sup.FixedLookback("call", 105, T, **watch), model, 2**15, rng=2)
    found = sup.price(sup.PathPayoff(flows, T, dates=dates, **watch), model, 2**14, rng=1)
    error = np.hypot(found.std_error, lookback.std_error)
    assert abs(found.value - exact - lookback.value) < 4.5 * error


@pytest.mark.parametrize("terms", [{"dates": DATES}, {"monitoring": DATES}], ids=str)
def test_the_greeks_of_cash_flows_are_those_of_their_parts(terms):
    found = sup.greeks(sup.PathPayoff(calls, T, **terms), STOCK, 2**14, rng=1)
    parts = [sup.reference_greeks(sup.European("call", 95, t), STOCK) for t in DATES]
    for name in "delta", "gamma", "vega", "rho", "theta":
        assert_estimate(getattr(found, name), sum(getattr(x, name) for x in parts))


def test_the_greeks_of_a_low_beside_dates():
    def flows(path):
        return calls(path) + np.outer(np.maximum(path.close - 95, 0) * (path.low > 88), [0, 1])

    found = sup.greeks(sup.PathPayoff(flows, T, dates=[0.3, T]), STOCK, 2**15, rng=1)
    barrier = sup.Barrier("call", 95, T, barrier_type="down-and-out", barrier=88)
    legs = sup.European("call", 95, 0.3), sup.European("call", 95, T), barrier
    parts = [sup.reference_greeks(leg, STOCK) for leg in legs]
    assert list(found.missing) == ["delta", "gamma"]
    for name in "vega", "rho", "theta":
        assert_estimate(getattr(found, name), sum(getattr(x, name) for x in parts))


def test_cash_flows_with_no_volatility():
    option = sup.PathPayoff(lambda p: p.on_dates - p.high[:, None], T, [0.2], dates=DATES)
    times = np.array(DATES)
    exact = 100 * (np.exp(0.06 * times) - np.exp(0.06 * 0.2)) @ np.exp(-0.08 * times)
    assert sup.price(option, replace(STOCK, volatility=0)).value == pytest.approx(exact)


@pytest.mark.parametrize(
    ("message", "function", "dates"),
    [
        ("dates runs to", calls, [0.5, 0.8]),
        ("dates must be sorted", calls, [0.5, 0.2]),
        ("dates must be after time 0", calls, [0, 0.5]),
        (r"cash flows of shape \(\d+, 3\)", lambda p: p.on_dates[:, 1:], DATES),
        ("cash flows need dates", lambda p: p.close[:, None], None),
    ],
)
def test_bad_dates_and_shapes(message, function, dates):
    with pytest.raises(ValueError, match=message):
        sup.price(sup.PathPayoff(function, T, dates=dates), STOCK, 256, rng=1)


def autocallable(path):
    called = path.on_dates >= 105
    is_alive = np.cumsum(called, axis=1) - called == 0
    at_the_end = np.outer(np.where(path.low <= 88, path.close, 112), [0, 0, 0, 1])
    return is_alive * np.where(called, [103, 106, 109, 112], at_the_end)


def autocallable_by_quadrature(rate=0.08, volatility=0.25, elapsed=0.0):
    """Step the densities of the log, in all and if never knocked in, from date to date."""
    edges = np.log([0.25, 0.88, 1.05, 4])
    nodes, weights = np.polynomial.legendre.leggauss(80)
    half = np.diff(edges)[:, None] / 2
    y, dy = (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()
    x, alive, clear, value = np.zeros((1, 1)), np.ones(1), np.ones(1), 0.0
    for k, coupon in enumerate([103, 106, 109, 112]):
        dt = 0.125 - elapsed * (k == 0)
        step = dy * norm.pdf(y - x, (rate - volatility**2 / 2) * dt, volatility * dt**0.5)
        room = (x - edges[1]).clip(0) * (y - edges[1]).clip(0)
        alive, clear = alive @ step, clear @ (step * -np.expm1(-2 * room / volatility**2 / dt))
        discount, stays = np.exp(-rate * (0.125 * (k + 1) - elapsed)), y < edges[2]
        value += discount * coupon * alive[~stays].sum()
        x, alive, clear = y[:, None], alive * stays, clear * stays
    return value + discount * (112 * clear.sum() + (alive - clear) @ (100 * np.exp(y)))


def test_an_autocallable_and_its_greeks():
    note = sup.PathPayoff(autocallable, 0.5, dates=4)
    found = sup.greeks(note, sup.GBM(100, 0.08, 0.25), 2**17, rng=1)
    assert_estimate(found.price, autocallable_by_quadrature())
    moves = {"rho": ("rate", 0.08), "vega": ("volatility", 0.25), "theta": ("elapsed", 0.0)}
    for name, (term, at) in moves.items():
        down, up = (autocallable_by_quadrature(**{term: at + by}) for by in (-1e-5, 1e-5))
        assert_estimate(getattr(found, name), (up - down) / 2e-5)
