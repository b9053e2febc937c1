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


def on_drawdown(maturity=T, **terms):
    return sup.PathPayoff(lambda path: path.drawdown, maturity, **terms)


@pytest.mark.parametrize("terms", [{}, {"dates": DATES}, {"window": (0.2, 0.5)}], ids=str)
def test_the_mean_drawdown_of_brownian_motion(terms):
    start, end = terms.get("window", (0, T))
    found = sup.price(on_drawdown(**terms), sup.BrownianMotion(3, 0, 1.7), 2**14, rng=1)
    assert_estimate(found, 1.7 * np.sqrt(np.pi / 2 * (end - start)))


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize("monitoring", [None, 5])
def test_a_drawdown_beside_dates_is_that_of_the_sampler(name, monitoring):
    model = MODELS[name]
    found = sup.price(on_drawdown(monitoring=monitoring, dates=DATES), model, 2**12, rng=1)
    discount = sup.reference_price(sup.European("put", 1e6, T, pays="cash"), model)
    draws = discount * sup.sample_drawdown(model, T, 2**13, monitoring, rng=2).drawdown
    error = np.hypot(found.std_error, draws.std() / np.sqrt(draws.size))
    assert abs(found.value - draws.mean()) < 4.5 * error


def test_the_greeks_of_a_drawdown():
    found = sup.greeks(on_drawdown(), sup.BrownianMotion(3, 0, 1.7), 2**13, rng=1)
    mean = 1.7 * np.sqrt(np.pi / 2 * T)
    exact = {"delta": 0, "gamma": 0, "vega": mean / 1.7, "rho": -T * mean, "theta": -mean / T / 2}
    for name, value in exact.items():
        assert_estimate(getattr(found, name), value)


def test_a_drawdown_with_no_volatility():
    found = sup.price(on_drawdown(window=(0.2, 0.5)), sup.GBM(100, 0.03, 0, 0.23))
    assert found.value == pytest.approx(np.exp(-0.03 * T) * -np.expm1(-0.2 * 0.3))


OTHER = sup.GBM(95, 0.08, 0.35)
PAIR = sup.Correlated([STOCK, OTHER], [[1, 0.7], [0.7, 1]])


@pytest.mark.parametrize("monitoring", [None, 3])
def test_each_asset_of_a_basket_pays_as_it_would_alone(monitoring):
    def flows(path):
        knock_out = np.maximum(path.close[:, 1] - 95, 0) * (path.low[:, 1] > 80)
        no_touch = path.high[:, 0] < 120
        return calls(path)[:, :, 0] + np.outer(knock_out + no_touch, [0, 1])

    legs = [
        (sup.European("call", 95, 0.3), STOCK),
        (sup.European("call", 95, T), STOCK),
        (sup.NoTouch(T, monitoring=monitoring, upper=120), STOCK),
        (
            sup.Barrier(
                "call", 95, T, monitoring=monitoring, barrier_type="down-and-out", barrier=80
            ),
            OTHER,
        ),
    ]
    found = sup.price(sup.PathPayoff(flows, T, monitoring, dates=[0.3, T]), PAIR, 2**13, rng=1)
    assert_estimate(found, sum(sup.reference_price(*leg) for leg in legs))


def test_twins_have_the_same_range():
    twins = sup.Correlated([STOCK, STOCK], np.ones((2, 2)))

    def flows(path):
        return path.close[:, 0] + 1e3 * np.ptp(path.high - path.low, axis=1)

    found = sup.price(sup.PathPayoff(flows, T), twins, 512, rng=1)
    assert_estimate(found, 100 * np.exp(-0.02 * T), accuracy=1e-4)


def test_a_basket_on_dates_has_drawdowns_and_at_maturity_a_certain_price():
    found = sup.price(sup.PathPayoff(lambda p: p.drawdown[:, 1], T, 1), PAIR, 2**12, rng=1)
    assert_estimate(found, sup.reference_price(sup.European("put", 95, T), OTHER) / 95)
    now = sup.PathPayoff(lambda p: p.low.min(axis=1)[:, None] + p.on_dates.max(axis=2), 0, dates=1)
    assert sup.price(now, PAIR).value == 195


WORST = sup.PathPayoff(lambda path: path.low.min(axis=1), T)


@pytest.mark.parametrize(
    ("message", "function", "model"),
    [
        ("jointly with the high", lambda p: p.drawdown + p.high, STOCK),
        ("jointly with the high", lambda p: p.low + p.drawdown, STOCK),
        ("every call", lambda p: p.drawdown if p.close.std() else p.close, STOCK),
        ("Correlated", lambda p: p.drawdown[:, 0], PAIR),
        ("every call", lambda p: (p.low + (p.high if p.close[:, 0].std() else 0))[:, 0], PAIR),
    ],
)
def test_what_cannot_be_drawn_jointly_is_refused(message, function, model):
    with pytest.raises(sup.NoMethodError, match=message):
        sup.price(sup.PathPayoff(function, T), model, 256, rng=1)


@pytest.mark.parametrize(
    ("engine", "contract"),
    [
        (sup.price, sup.European("call", 95, T)),
        (sup.price, sup.European("call", np.arange(80, 100), T)),
        (sup.reference_price, sup.European("call", 95, T)),
        (sup.reference_price, WORST),
        (sup.greeks, WORST),
        (sup.reference_greeks, WORST),
    ],
)
def test_the_rest_refuses_a_basket(engine, contract):
    with pytest.raises(sup.NoMethodError, match="Correlated has several assets"):
        engine(contract, PAIR)
