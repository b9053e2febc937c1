"""Arrays give what scalars give, and a fault names its element."""

import pickle
from dataclasses import dataclass, fields, replace

import numpy as np
import pandas as pd
import pytest

import supremum as sup
from random_terms import pick, random_model, with_terms
from supremum.terms import NUMERIC, TERMS

FAMILIES = "european barrier double touch floating fixed asian average_strike".split()
STOCK = sup.GBM(90, 0.03, 0.25, 0.01)
SHAPE = 2, 3


def spread(terms, rng, chance, shapes):
    """Return some of the numeric terms as arrays. They move little, so that all stay valid."""
    has_times = isinstance(getattr(terms, "monitoring", 1), tuple) or getattr(terms, "window", 0)
    arrays = {}
    for name in (field.name for field in fields(terms)):
        is_fixed = name == "payout" and getattr(terms, "pays", "cash") != "cash"
        value = getattr(terms, name)
        is_number = name in TERMS and TERMS[name].unit in NUMERIC and isinstance(value, float)
        if is_number and not is_fixed and rng.random() < chance:
            least = 0.0 if name == "maturity" and has_times else -1.0
            size = 1e-3 if name in ("spot", "start", "extreme", "lower", "upper") else 0.05
            arrays[name] = value * (1 + size * rng.uniform(least, 1, pick(rng, *shapes)))
    return arrays


def random_case(family, model_name, rng, shapes):
    """Return a contract and a model with arrays, and the scalar pairs, made without the library."""
    model = random_model(model_name, rng)
    pair = with_terms(family, model, rng), model
    while not any(arrays := [spread(x, rng, 0.4, shapes) for x in pair]):
        pass
    shape = np.broadcast_shapes(*(array.shape for x in arrays for array in x.values()))

    def at(index):
        cells = ({n: float(np.broadcast_to(x, shape)[index]) for n, x in d.items()} for d in arrays)
        return [replace(x, **terms) for x, terms in zip(pair, cells, strict=True)]

    whole = [replace(x, **terms) for x, terms in zip(pair, arrays, strict=True)]
    return whole, {index: at(index) for index in np.ndindex(shape)}, shape


def assert_prices_agree(whole, scalars, shape):
    found = sup.reference_price(*whole)
    assert found.shape == shape
    for index, pair in scalars.items():
        assert found[index] == pytest.approx(sup.reference_price(*pair), rel=1e-8, abs=1e-10), pair


@pytest.mark.parametrize("family", FAMILIES)
def test_arrays_of_prices_under_gbm(family):
    rng = np.random.default_rng([FAMILIES.index(family), 1])
    for _ in range(2 if family in ("asian", "average_strike") else 12):
        assert_prices_agree(*random_case(family, "gbm", rng, [(3,), (2, 1), SHAPE, (1,)]))


@pytest.mark.parametrize("average_over", [None, 7])
def test_arrays_of_geometric_asians(average_over):
    past = {"past_count": 3} if average_over else {"past_time": 0.3}
    terms = {"average": "geometric", "include_spot": True, "monitoring": average_over, **past}
    cases = [(85.0, 0.4, 80.0, 88.0), (95.0, 1.7, 99.0, 93.0)]

    def value(strike, maturity, past_average, spot):
        option = sup.Asian("put", strike, maturity, past_average=past_average, **terms)
        return sup.reference_price(option, replace(STOCK, spot=spot))

    assert value(*np.transpose(cases)) == pytest.approx([value(*x) for x in cases], rel=1e-12)


@pytest.mark.parametrize("model", ["brownian", "ou", "cir", "cev", "merton", "kou", "diffusion"])
def test_arrays_of_prices_under_other_models(model):
    rng = np.random.default_rng([*model.encode(), 2])
    assert_prices_agree(*random_case(pick(rng, *FAMILIES[:4]), model, rng, [(2,), (1, 1)]))


@pytest.mark.parametrize("family", FAMILIES[:6])
def test_arrays_of_greeks(family):
    rng = np.random.default_rng([FAMILIES.index(family), 3])
    whole, scalars, shape = random_case(family, "gbm", rng, [(2,), (1, 1)])
    found = sup.reference_greeks(*whole)
    expected = {index: sup.reference_greeks(*pair) for index, pair in scalars.items()}
    assert found.missing.keys() == {name for x in expected.values() for name in x.missing}
    assert found.found
    for name in "price", *found.found:
        assert getattr(found, name).shape == shape
        for index, one in expected.items():
            assert getattr(found, name)[index] == pytest.approx(getattr(one, name), 1e-5, 1e-8)


def calls(strike, model=STOCK):
    return sup.reference_price(sup.European("call", strike, 0.7), model)


@pytest.mark.parametrize(
    "strikes",
    [
        [80, 90.0, 100],
        (80, 90, 100),
        range(80, 101, 10),
        np.array([80, 90, 100], np.uint8),
        np.array([80, 90, 100], np.float32),
        np.array([100.0, 90, 80])[::-1],
        np.ma.array([80, 90, 100]),
        pd.Series([80, 90, 100], index=[7, 3, 5]),
        pd.Series([80, 90, 100], dtype="Int64"),
        pd.Index([80.0, 90, 100]),
    ],
)
def test_whatever_numpy_reads_as_an_array_is_one(strikes):
    found = calls(strikes)
    assert type(found) is np.ndarray
    assert found == pytest.approx([calls(80), calls(90), calls(100)], rel=1e-13)


def test_no_elements_and_no_dimensions():
    assert calls([]).shape == (0,)
    assert calls(np.empty((0, 1)), sup.CIR([90, 95], 1, 100, 2)).shape == (0, 2)
    assert sup.reference_greeks(sup.European("call", [], 0.7), STOCK).delta.shape == (0,)
    assert type(calls(np.array(90))) is float


def test_an_array_is_copied_and_survives_pickling_and_replacing():
    strikes = np.array([80.0, 100.0])
    option, expected = sup.European("call", strikes, 0.7), calls(strikes)
    strikes[0] = -1
    assert (sup.reference_price(pickle.loads(pickle.dumps(option)), STOCK) == expected).all()
    assert (sup.reference_price(replace(option, kind="call"), STOCK) == expected).all()
    assert sup.reference_price(replace(option, strike=80), STOCK) == calls(80)


def lookback(**terms):
    return sup.reference_price(sup.FloatingLookback("put", 0.7, **terms), STOCK)


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (ValueError, r"strike\[1\] must be finite", lambda: calls([90, np.nan])),
        (ValueError, r"strike\[1\] must be finite", lambda: calls(np.ma.masked_equal([9, 0], 0))),
        (TypeError, r"strike\[1\] must be a number", lambda: calls([90, "95"])),
        (TypeError, r"strike\[0\] must be a number", lambda: calls([[90, 95], [100]])),
        (TypeError, r"strike\[0\] must be a number", lambda: calls(np.array([True]))),
        (TypeError, "strike must be a number", lambda: calls({90, 95})),
        (TypeError, r"rate\[0\] must be", lambda: sup.GBM(90, [sup.Curve([1], [0.1])], 0.2)),
        (ValueError, r"volatility\[1, 0\] must not", lambda: sup.GBM(90, 0, np.c_[[0.2, -0.2]])),
        (ValueError, r"element \[2\] \(strike -5\): strike must", lambda: calls([90, 95, -5])),
        (ValueError, r"element \[1\] \(extreme 80\)", lambda: lookback(extreme=[95, 80])),
        (ValueError, r"element \[1\]", lambda: sup.NoTouch(1, lower=[80, 120], upper=110)),
        (ValueError, r"element \[0\] \(maturity", lambda: sup.Asian("put", 9, [0.5, 1], [0.6])),
        (ValueError, r"element \[1\] \(vol", lambda: sup.Merton(90, 0, [0.2, 0], 1, 0, 0.1)),
        (sup.NoMethodError, r"element \[1\]", lambda: lookback_at([0.2, 40])),
        (ValueError, r"strike has the shape \(2,\)", lambda: calls([8, 9], sup.GBM([7] * 3, 0, 1))),
        (TypeError, "spot is an array", lambda: sup.sample_maximum(sup.GBM([8, 9], 0, 1), 1, 5)),
    ],
)
def test_an_error_names_the_element(error, message, call):
    with pytest.raises(error, match=message):
        call()


def lookback_at(volatility):
    return sup.reference_price(sup.FloatingLookback("put", 0.7), sup.GBM(90, 0.03, volatility))


class Capped(sup.European):
    def intrinsic(self, value):
        return np.minimum(super().intrinsic(value), 0.1 * self.strike)


class Call(sup.European):
    def __init__(self, strike):
        super().__init__("call", strike, 0.7)


@dataclass(frozen=True)
class InCents(sup.European):
    def __post_init__(self):
        object.__setattr__(self, "strike", np.divide(self.strike, 100))
        super().__post_init__()


def test_subclasses_of_contracts_are_honoured():
    strikes = np.array([80.0, 100.0])
    capped = sup.reference_price(Capped("call", strikes, 0.7), STOCK)
    assert capped == pytest.approx(calls(strikes) - calls(1.1 * strikes))
    for option in Call(strikes), InCents("call", 100 * strikes, 0.7):
        assert sup.reference_price(option, STOCK) == pytest.approx(calls(strikes))


class Drifting(sup.Model):
    linear_drift = 0.25, 0.0

    def __init__(self, spot, rate):
        self.spot, self.rate = spot, rate

    def drift_at(self, s):
        return 2 + 0 * s

    def volatility_at(self, s):
        return 8 + 0 * s

    def state(self, y):
        return self.spot + 8 * y

    def coordinate(self, s):
        return (s - self.spot) / 8


@dataclass
class DriftingFields(Drifting):
    spot: float
    rate: float
    table: tuple = (1.0, 2.0, 3.0, 4.0)


@pytest.mark.parametrize("kind", [Drifting, DriftingFields])
def test_a_users_model_may_have_arrays_of_spots_and_rates(kind):
    spots, rates = [85, 90, 95], np.array([[0.01], [0.04]])
    expected = calls(90, sup.BrownianMotion(spots, 2, 8, rates))
    assert calls(90, kind(spots, rates)) == pytest.approx(expected)
    with pytest.raises(ValueError, match=r"spot\[1\] must be finite"):
        calls(90, kind([85, np.inf], 0.01))


def test_a_model_that_cannot_be_split_into_elements_is_refused():
    model = Drifting(np.array([85.0, 90.0]), 0.01)
    model.log_spot = np.log(model.spot)
    with pytest.raises(TypeError, match="compute log_spot from"):
        calls(90, model)
