"""Any estimator that is valid for a contract can be asked for, whether or not it is preferred."""

import re
from dataclasses import dataclass

import numpy as np
import pytest

import supremum as sup
from cases import barrier
from checks import assert_estimate
from supremum.claims import Claim, Close
from supremum.montecarlo.average import Sample
from supremum.montecarlo.integrand import Integrand
from supremum.pricing import registry
from supremum.pricing.method import Method, never
from supremum.processes import Brownian, Process

GBM = sup.GBM(80, 0.04, 0.3, 0.07)
CIR = sup.CIR(80, 1.1, 90, 1.5, 0.03)


def double(monitoring, lower=60, upper=110):
    return sup.DoubleBarrier("put", 85, 1.4, lower=lower, upper=upper, monitoring=monitoring)


@pytest.mark.parametrize(
    ("contract", "model", "method"),
    [
        (barrier("call", 75, 1.4, "up-and-out", 110, monitoring=252), GBM, "walk+sobol"),
        (barrier("call", 75, 1.4, "up-and-out", 110, monitoring=252), GBM, "skip_rule+sobol"),
        (barrier("call", 75, 1.4, "up-and-in", 110, monitoring=3), GBM, "skip_rule+sobol"),
        (barrier("put", 75, 1.4, "down-and-in", 60, monitoring=2), GBM, "stopped_walk"),
        (barrier("put", 75, 1.4, "down-and-out", 60, monitoring=700), GBM, "stopped_walk"),
        (sup.FloatingLookback("put", 1.4, 1), GBM, "skip_rule+sobol"),
        (sup.FixedLookback("put", 70, 1.4, [0.3, 1.1]), GBM, "skip_rule+sobol"),
        (double(5), GBM, "stopped_walk"),
        (double(5), GBM, "tethered_walk+sobol"),
        (double([0.2, 0.9], 30, 200), GBM, "tethered_walk+sobol"),
        (sup.Asian("call", 85, 1.4, 10), GBM, "walk+sobol"),
        (sup.Asian("call", 85, 1.4, 1), GBM, "walk+control+sobol"),
        (sup.Asian("call", 85, 1.4, 10, average="geometric"), GBM, "walk+sobol"),
        (sup.FloatingLookback("put", 1.4), CIR, "thinning+sobol"),
        (sup.European("put", 85, 1.4), CIR, "exact_steps+sobol"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*samples differ from the rest")  # a control may be perfect
def test_a_valid_method_runs_where_it_is_not_the_default(contract, model, method):
    found = sup.price(contract, model, 2**15, method=method, rng=1)
    assert sup.price(contract, model, 2**15, rng=1).method != found.method == method
    assert_estimate(found, sup.reference_price(contract, model), accuracy=1e-5)


def test_a_martingale_control_whose_paths_seldom_hit_is_right_or_doubted():
    contract = barrier("call", 75, 1.4, "up-and-in", 330, monitoring=40)
    with pytest.warns(sup.AccuracyWarning, match="in doubt"):
        found = sup.price(contract, GBM, 4096, method="stopped_walk", rng=1)
    assert_estimate(found, sup.reference_price(contract, GBM))


@pytest.mark.parametrize(
    ("method", "fault"),
    [
        ("stopped_walk", "is not valid"),
        ("skip_rule+sobol", "is not valid"),
        ("average+sobol", "is not valid"),
        ("x+sobol", "is unknown"),
        ("exact_steps", "needs '.sobol'"),
    ],
)
def test_a_refusal_names_the_fault_and_the_methods_that_work(method, fault):
    put = sup.European("put", 85, 1.4)
    with pytest.raises(sup.NoMethodError, match=fault) as caught:
        sup.price(put, CIR, method=method)
    offered = re.split(", | or ", str(caught.value).partition("; try ")[2])
    assert offered == ["exact_steps+sobol", "skeleton+sobol", "plain"]
    for name in offered:
        assert_estimate(
            sup.price(put, CIR, 8192, method=name, rng=1), sup.reference_price(put, CIR)
        )


def test_a_misspelt_estimator_draws_a_suggestion():
    with pytest.raises(ValueError, match="did you mean 'stopped_walk'"):
        sup.price(double(5), GBM, method="stoped_walk")


def test_too_many_factors_are_refused(monkeypatch):
    wide = Integrand("wide", lambda stream, z, _: Sample(z.sum(axis=0)), factors=52, block=2**14)
    monkeypatch.setattr(registry, "METHODS", (Method(("wide",), Close, Process, lambda *_: wide),))
    with pytest.raises(ValueError, match="52 factors, and Sobol points serve at most 17"):
        sup.price(sup.European("put", 85, 1.4), GBM)


def test_a_new_estimator_is_one_entry_in_the_registry(monkeypatch):
    def antithetic(claim, model):
        horizon = claim.schedule.horizon

        def evaluate(stream, z, exponential):
            y = model.drift * horizon + np.sqrt(horizon) * np.array([z[0], -z[0]])
            return Sample(model.discount(horizon) * claim.payoff(model.state(y)).mean(axis=0))

        return Integrand("antithetic", evaluate, factors=1, block=2**14)

    method = Method(("antithetic",), Close, Brownian, antithetic, preferred=never)
    monkeypatch.setattr(registry, "METHODS", (method, *registry.METHODS))
    put = sup.European("put", 85, 1.4)
    found = sup.price(put, GBM, method="antithetic+sobol", rng=1)
    assert (found.method, sup.price(put, GBM).method) == ("antithetic+sobol", "terminal+sobol")
    assert_estimate(found, sup.reference_price(put, GBM))


@pytest.mark.parametrize("volatility", [0.0, 0.3])
@pytest.mark.parametrize("engine", [sup.price, sup.reference_price, sup.greeks])
def test_an_unknown_kind_of_claim_is_named(engine, volatility):
    class Parisian(Claim):
        pass

    @dataclass(frozen=True)
    class Option(sup.Contract):
        maturity: float

        def claim(self, spot):
            return Parisian(self.schedule)

    with pytest.raises(sup.NoMethodError, match="its claim is a Parisian"):
        engine(Option(1.0), sup.GBM(80, 0.04, volatility))
