"""The observed drawdown, and the size and the power of its test."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import kstest

from supremum import market
from supremum.market import drawdown


def observed(returns, rng):
    return drawdown.observed_drawdown(pd.Series(np.exp(np.append(0, np.cumsum(returns)))), rng)


def test_the_peak_and_the_trough_are_those_of_the_closes():
    closes = pd.Series(
        [100, 104, 102, 104, 98.8, 105, 101], pd.bdate_range("2024-01-01", periods=7)
    )
    bars = pd.DataFrame({"high": closes + 2, "low": closes - 2, "close": closes})
    found = market.max_drawdown(bars)
    assert found.drawdown == pytest.approx(0.05)
    assert (found.peak, found.trough) == tuple(closes.index[3:5])
    table = market.summary(bars).set_index("quantity")
    assert table.note["max_drawdown"] == "of the closes; 2024-01-04 to 2024-01-05"
    assert table.value["max_drawdown_p_value"] == found.p_value


@pytest.mark.parametrize(("bars", "most", "stride"), [(25, 2600, 1), (103, 20, 6)])
def test_the_p_value_is_uniform_under_gbm(bars, most, stride, monkeypatch):
    monkeypatch.setattr(drawdown, "_MOST_STEPS", most)
    rng = np.random.default_rng(1)
    found = [observed(rng.normal(0.002, 0.03, bars), rng) for _ in range(600)]
    assert found[0].stride == stride
    assert kstest([x.p_value for x in found], "uniform").pvalue > 0.001


def test_a_run_of_losses_is_detected():
    rng, drift = np.random.default_rng(2), np.repeat([0.003, -0.008, 0.003], [100, 50, 100])
    assert np.mean([observed(rng.normal(drift, 0.01), rng).p_value < 0.05 for _ in range(40)]) > 0.8


@pytest.mark.parametrize("returns", [[-0.1], [0.1], [0, 0, 0], [-0.01] * 9, [0.01, 0.02, 0.01]])
def test_a_drawdown_that_could_not_be_smaller_is_not_unusual(returns):
    assert observed(returns, 0).p_value == 1
