"""Array terms in `price` and `greeks`: ladders on shared paths, and each element's error bar."""

import tracemalloc
from dataclasses import dataclass

import numpy as np
import pytest

import supremum as sup
from checks import Z
from supremum.broadcasting import each

STOCK = sup.GBM(100, 0.04, 0.3, 0.01)
STRIKES = np.linspace(85, 125, 24)


def knock_out(strike=100.0, barrier=82.0, monitoring=26, **terms):
    terms |= {"barrier_type": "down-and-out", "barrier": barrier, "monitoring": monitoring}
    return sup.Barrier("call", strike, 0.8, **terms)


def errors(estimate, exact, accuracy=1e-6):
    """Return each element's error in standard errors, allowing for the reference's accuracy."""
    return (estimate.value - exact) / np.hypot(estimate.std_error, accuracy * np.abs(exact))


def assert_close(estimate, exact, accuracy=1e-6):
    assert np.abs(errors(estimate, exact, accuracy)).max() < Z + 1  # Student's tails are wider


LADDERS = {
    "strikes": (knock_out(STRIKES), STOCK),
    "barriers": (knock_out(barrier=np.linspace(70, 92, 24)), STOCK),
    "rebates": (knock_out(STRIKES[::4], rebate=np.arange(4.0)[:, None]), STOCK),
    "spots": (knock_out(), sup.GBM(STRIKES + 10, 0.04, 0.3, 0.01)),
    "asian": (sup.Asian("put", STRIKES, 1.7, 12), STOCK),
    "asian spots": (sup.Asian("call", 100, 1.7, 12), sup.GBM(STRIKES, 0.04, 0.3)),
    "lookback": (sup.FixedLookback("call", STRIKES, 0.6, 12), STOCK),
    "two volatilities": (knock_out(STRIKES), sup.GBM(100, 0.04, np.array([[0.2], [0.4]]))),
    "dividends": (
        knock_out(STRIKES, monitoring=6),
        sup.GBM(100, 0.04, 0.3, cash_dividends={0.3: 2}),
    ),
    "jumps": (sup.European("put", STRIKES, 0.7), sup.Merton(100, 0.04, 0.15, 2, -0.1, 0.1)),
    "continuous": (knock_out(STRIKES, monitoring=None), sup.CEV(100, 0.04, 0.3, -0.5)),
}


@pytest.mark.parametrize("name", LADDERS)
def test_a_ladder_shares_paths_and_agrees_with_the_reference(name):
    contract, model = LADDERS[name]
    found = sup.price(contract, model, rel_tol=0.004, rng=1)
    assert "shared" in found.method
    assert_close(found, sup.reference_price(contract, model), 2e-5)
    assert (found.confidence_interval()[1] <= 1.004001 * found.value).all()
    assert not found.capped.any()


@pytest.mark.parametrize(
    "contract",
    [
        knock_out(np.geomspace(70, 330, 24), monitoring=8),
        sup.Asian("put", STRIKES * 1.5 - 85, 1.3, 6),
    ],
    ids=["barrier", "asian"],
)
def test_each_interval_covers_far_out_of_the_money(contract):
    exact, seeds = sup.reference_price(contract, STOCK), 60
    assert exact.min() < 1e-4 * exact.max()
    runs = [sup.price(contract, STOCK, rel_tol=0.02, rng=k, workers=1) for k in range(seeds)]
    assert all("shared" in run.method for run in runs)
    intervals = np.array([run.confidence_interval() for run in runs])
    misses = ((exact < intervals[:, 0]) | (exact > intervals[:, 1])).sum(axis=0)
    assert misses.max() <= 0.05 * seeds + Z * np.sqrt(0.05 * 0.95 * seeds)
    assert max(np.abs(errors(run, exact)).max() for run in runs) < Z + 1


@dataclass(frozen=True)
class Spread(sup.Contract):
    """Reads the high first if its strike is high, and otherwise the low."""

    strike: float
    maturity: float
    monitoring: None = None

    def claim(self, spot):
        def pays(path):
            width = path.high - path.low if self.strike > 30 else -path.low + path.high
            return np.maximum(width - self.strike, 0)

        return sup.PathPayoff(pays, self.maturity).claim(spot)


def test_claims_may_read_the_extremes_in_either_order():
    contract, model = (
        Spread(np.linspace(10, 45, 16), 0.9),
        sup.GBM(100, sup.Curve([0.5, 1], [0.02, 0.05]), 0.3),
    )
    found = sup.price(contract, model, rel_tol=0.004, rng=2)
    assert "shared" in found.method
    alone = each(lambda *pair: sup.price(*pair, rel_tol=0.004, rng=3), contract, model)
    values, noise = np.array([(x.value, x.std_error) for x in alone]).T
    assert (np.abs(found.value - values) < Z * np.hypot(found.std_error, noise)).all()


def test_the_workers_change_nothing_and_memory_is_flat():
    def run(n, workers):
        tracemalloc.start()
        found = sup.price(
            sup.FixedLookback("call", STRIKES, 1.3, 6), STOCK, n, rng=4, workers=workers
        )
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert "shared" in found.method
        assert (found.n >= n).all()
        return found, peak

    (three, _), (one, peak) = run(2**17, 3), run(2**17, 1)
    assert (one.value == three.value).all()
    assert (one.std_error == three.std_error).all()
    assert run(2**19, 1)[1] < 1.5 * peak


def test_what_is_certain_or_wrong_is_left_to_each_element():
    found = sup.price(knock_out(monitoring=None), sup.CEV(np.linspace(70, 80, 16), 0.04, 0.3, -0.5))
    assert (found.method, found.value.any()) == ("exact", False)
    with pytest.warns(sup.AccuracyWarning, match=r"element \[\d+\] \(strike"):
        capped = sup.price(knock_out(STRIKES), STOCK, rel_tol=1e-7, max_n=2**13, rng=5)
    assert capped.capped.all()


def random_arrays(rng, size):
    """Return a contract and a model in which one or two terms are arrays."""

    def term(name, low, high):
        shape = {varied[0]: size, varied[1]: (2, 1)}.get(name)
        return rng.uniform(low, high, shape)

    varied = rng.permutation(["strike", "spot", "volatility", "maturity"])
    strike, maturity = term("strike", 90, 115), term("maturity", 0.4, 1.8)
    kind, dates = str(rng.choice(["call", "put"])), int(rng.integers(4, 12))
    contract = [
        sup.European(kind, strike, maturity),
        sup.Asian(kind, strike, maturity, dates),
        sup.FixedLookback(kind, strike, maturity, dates),
        sup.Barrier(
            kind, strike, maturity, barrier_type="up-and-in", barrier=120, monitoring=dates
        ),
    ][rng.integers(4)]
    return contract, sup.GBM(term("spot", 92, 110), 0.03, term("volatility", 0.2, 0.4), 0.01)


@pytest.mark.parametrize("seed", range(12))
def test_prices_of_arrays_agree_with_scalars_and_references(seed):
    contract, model = random_arrays(np.random.default_rng([1, seed]), 18)
    found = sup.price(contract, model, rel_tol=0.02, rng=seed)
    assert found.value.shape == found.std_error.shape == found.n.shape == (2, 18)
    assert_close(found, sup.reference_price(contract, model))
    alone = each(lambda *pair: sup.price(*pair, rel_tol=0.02, rng=seed), contract, model)
    values, noise = np.array([(x.value, x.std_error) for x in alone]).T.reshape(2, 2, 18)
    assert (np.abs(found.value - values) <= Z * (found.std_error + noise)).all()
    assert ("shared" in found.method) == (found.value != values).any()


@pytest.mark.parametrize("seed", range(4))
def test_greeks_of_arrays_agree_with_scalars_and_references(seed):
    contract, model = random_arrays(np.random.default_rng([2, seed]), 2)
    found, exact = (
        sup.greeks(contract, model, 2**13, rng=seed),
        sup.reference_greeks(contract, model),
    )
    alone = each(lambda *pair: sup.greeks(*pair, 2**13, rng=seed), contract, model)
    for name in "delta", "gamma", "vega":
        assert getattr(found, name).value.ravel().tolist() == [
            getattr(x, name).value for x in alone
        ]
        assert_close(getattr(found, name), getattr(exact, name), 1e-4)
