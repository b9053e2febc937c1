"""A user's model: its state may have any shape, and its fields any names."""

from dataclasses import dataclass, make_dataclass

import numpy as np
import pytest

import supremum as sup
from checks import assert_estimate
from supremum.models.subclasses import ADDED_MEMBERS

STOCK = sup.GBM(100, 0.05, 0.2)
CALL = sup.European("call", 100, 1)
CONTRACTS = [
    CALL,
    sup.FloatingLookback("put", 1),
    sup.FloatingLookback("put", 1, 6),
    sup.Barrier("call", 100, 1, barrier_type="down-and-in", barrier=90, rebate=1),
    sup.Asian("call", 100, 1, 4),
    sup.Asian("call", 100, 1, 4, average="geometric"),
    sup.Asian("call", 100, 1),
    sup.Asian("call", 20, 1, 3, include_spot=True),
    sup.AverageStrike("call", 1, 4),
]


@dataclass(frozen=True)
class Lognormal(sup.Model):
    spot: float = 100.0
    rate: float = 0.05
    volatility: float = 0.2
    is_positive = True

    def drift_at(self, s):
        return self.rate * s

    def volatility_at(self, s):
        return self.volatility * s

    def state(self, y):
        return self.spot * np.exp(self.volatility * y)

    def coordinate(self, s):
        with np.errstate(divide="ignore"):
            return np.log(np.maximum(s, 0.0) / self.spot) / self.volatility

    @property
    def linear_drift(self):
        return self.rate / self.volatility - self.volatility / 2, 0.0


class Schwartz(Lognormal):
    """The exponential of an Ornstein-Uhlenbeck process."""

    linear_drift = 0.3, -1.5

    def drift_at(self, s):
        return self.volatility * s * (self.alpha(self.coordinate(s)) + self.volatility / 2)


class Hyperbolic(Lognormal):
    """A state that is neither affine nor exponential."""

    linear_drift, is_positive = (0.3, 0.0), False

    def state(self, y):
        return 100 + 30 * np.sinh(y / 2)

    def coordinate(self, s):
        return 2 * np.arcsinh((s - 100) / 30)

    def volatility_at(self, s):
        return np.hypot(30, s - 100) / 2

    def drift_at(self, s):
        return 0.3 * self.volatility_at(s) + (s - 100) / 8


@pytest.mark.parametrize("contract", CONTRACTS)
def test_gbm_by_the_recipe_is_gbm(contract):
    exact = sup.reference_price(contract, STOCK)
    assert sup.reference_price(contract, Lognormal()) == pytest.approx(exact, rel=1e-10)
    assert_estimate(sup.price(contract, Lognormal(), 2**13, rng=1), exact, accuracy=1e-6)


@pytest.mark.parametrize("model", [Schwartz(), Hyperbolic()], ids=["schwartz", "hyperbolic"])
@pytest.mark.parametrize("contract", [*CONTRACTS[:5], *CONTRACTS[6:]])
def test_any_state_agrees_with_plain_paths(contract, model):
    plain = sup.price(contract, model, 2**16, method="plain", rng=2)
    assert plain.method == "plain" or not plain.n
    exact = sup.reference_price(contract, model)
    assert_estimate(plain, exact, accuracy=1e-4)
    assert_estimate(sup.price(contract, model, 2**13, rng=1), exact, accuracy=1e-4)


@pytest.mark.parametrize("model", [Lognormal(), Schwartz(), Hyperbolic()])
def test_forwards_euler_and_survivors(model):
    forward = sup.Asian("call", 20, 1, 3, include_spot=True)
    paid = sup.PathPayoff(lambda path: (100 + path.on_dates.sum(axis=1)) / 4 - 20, 1, 3)
    assert_estimate(sup.price(paid, model, 2**14, rng=1), sup.reference_price(forward, model), 1e-4)
    euler = sup.price(CALL, model, 2**14, method="euler", steps=200, rng=1)
    assert_estimate(euler, sup.reference_price(CALL, model), accuracy=5e-3)
    survivors = sup.market.simulate_survivor_mean(model, 1, 2**14, 90, rng=1)
    assert_estimate(survivors, sup.market.survivor_mean(model, 1, 90), accuracy=1e-5)


@pytest.mark.parametrize("base", [Lognormal, sup.GBM])
@pytest.mark.parametrize("name", sorted(ADDED_MEMBERS))
def test_a_field_may_have_any_added_name(name, base):
    own = make_dataclass("Own", [(name, float, 0.7)], bases=(base,), frozen=True)(100, 0.05, 0.2)
    assert getattr(own, name) == 0.7
    assert own.state(1.0) == pytest.approx(STOCK.state(1.0))
    for contract in CONTRACTS[:5]:
        exact = sup.reference_price(contract, STOCK)
        assert sup.reference_price(contract, own) == pytest.approx(exact, rel=1e-10)
    assert sup.reference_greeks(CALL, own).found == pytest.approx(
        sup.reference_greeks(CALL, STOCK).found
    )
    assert sup.sample_maximum(own, 1, 4, rng=1).extreme == pytest.approx(
        sup.sample_maximum(STOCK, 1, 4, rng=1).extreme
    )


def test_fields_with_no_default_and_plain_attributes():
    @dataclass(frozen=True)
    class Power(sup.Model):
        discount: float
        exponent: float
        spot: float
        rate: float

        def drift_at(self, s):
            return (self.rate - self.discount) * s

        def volatility_at(self, s):
            return 2 * s**self.exponent

        def state(self, y):
            return (10 + y) ** 2

        def coordinate(self, s):
            return np.sqrt(s) - 10

        def alpha(self, y):
            return (self.rate - self.discount) * (10 + y) / 2 - 0.5 / (10 + y)

        def limits(self, extent):
            return -10.0, np.inf

    class Plain(Schwartz):
        def __init__(self):
            super().__init__()
            self.breaks, self.exponent = [0.3], 2

        def interest(self):
            return "none"

    exact = sup.reference_price(CALL, sup.CEV(100, 0.05, 0.2, -0.5, dividend=0.02))
    assert_estimate(sup.price(CALL, Power(0.02, 0.5, 100, 0.05), 2**13, rng=1), exact, 1e-5)
    assert sup.reference_price(CALL, Plain()) == sup.reference_price(CALL, Schwartz())


def test_overrides_of_the_added_members_still_count():
    class Undiscounted(Lognormal):
        def interest(self, t):
            return 0 * t

        def moved(self, term, by):
            return super().moved(term, 2 * by if term == "volatility" else by)

    found, usual = (sup.reference_greeks(CALL, model) for model in (Undiscounted(), STOCK))
    assert found.price == pytest.approx(usual.price * np.exp(0.05))
    assert found.vega == pytest.approx(2 * usual.vega * np.exp(0.05), rel=1e-5)
    assert (Lognormal().discount(1.0), Lognormal().breaks) == (np.exp(-0.05), ())


@pytest.mark.parametrize("contract", [CALL, sup.FloatingLookback("put", 1, 6)])
def test_a_drift_that_is_not_the_inherited_bessel_one(contract):
    class Borrowed(sup.CEV):
        def drift_at(self, s):
            return (self.rate - 0.02) * s

    exact = sup.reference_price(contract, sup.CEV(100, 0.05, 0.3, -0.5, 0.02))
    assert sup.reference_price(contract, Borrowed(100, 0.05, 0.3, -0.5)) == pytest.approx(
        exact, 1e-5
    )


def test_a_rebate_takes_a_subclass_discount():
    class Risky(sup.GBM):
        def discount(self, t):
            return np.exp(-(self.rate + 0.03) * t)

    option = sup.Barrier(
        "call", 100, 1, barrier_type="down-and-out", barrier=90, rebate=2, monitoring=4
    )
    exact = sup.reference_price(option, sup.GBM(100, 0.08, 0.3, 0.03))
    assert sup.reference_price(option, Risky(100, 0.05, 0.3)) == pytest.approx(exact, rel=1e-10)
