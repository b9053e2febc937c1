"""The public formulas: at the edges of their domains, and on arrays."""

import numpy as np
import pandas as pd
import pytest

from supremum import reference
from supremum.reference import black_scholes, passage_chance, stay_chance


def test_black_scholes_keeps_labels_and_missing_values():
    spots = pd.Series([100, 90, np.nan], ["a", "b", "c"])
    found = black_scholes(spots, 100, 0.05, 1, 0.2)
    expected = pd.Series([10.450584, 5.091222, np.nan], spots.index)
    pd.testing.assert_series_equal(found, expected, atol=1e-6)
    assert black_scholes(spots.to_frame("x"), 100, 0.05, 1, 0.2).x.equals(found)
    for place in range(6):
        terms = [100, 100, 0.05, 1, 0.2, 1]
        terms[place] = [terms[place], np.nan]
        assert black_scholes(*terms) == pytest.approx([10.450584, np.nan], nan_ok=True)
    assert black_scholes(100, 100, 0.0, 0.0, 0.2) == 0
    with pytest.raises(ValueError, match="spot must not be negative"):
        black_scholes([np.nan, -1], 100, 0.05, 1, 0.2)


def test_a_level_behind_the_start_is_reached_at_once():
    assert passage_chance([-1.0, 0.0, np.inf], 0.1, 1.0, 0.05).tolist() == [1, 1, 0]
    assert passage_chance([-1.0, 1.0], 0.1, 0.0).tolist() == [1, 0]


def test_a_path_that_starts_or_ends_outside_does_not_stay():
    assert stay_chance([0.0, 100.0], 80.0, 120.0).tolist() == [0, 0]
    assert stay_chance([-2.0, 0.5, np.inf], [-1, 0.2, -1], np.inf).tolist() == [0, 0, 0]
    assert reference.corridor_chance(0.5, 2, 0, 3) == 0


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("passage_chance", [0.8, -0.3, 1.5, 0.05]),
        ("stay_chance", [0.3, -1.0, 1.2, 2.0]),
        ("corridor_chance", [-1.0, 1.2, -0.5, 0.5]),
        ("high_close_density", [1.0, 0.3, 0.2, 2.0]),
        ("extremes_density", [-0.5, 1.0, 0.3]),
        ("low_given_high_and_close", [-0.5, 1.0, 0.3]),
    ],
)
def test_any_argument_may_be_a_list(name, arguments):
    function = getattr(reference, name)
    for place, value in enumerate(arguments):

        def at(x, place=place):
            return function(*arguments[:place], x, *arguments[place + 1 :])

        each = np.array([at(value), at(1.1 * value)])
        assert at([value, 1.1 * value]) == pytest.approx(each, rel=1e-12)


def test_impossible_arguments_are_named():
    for call in passage_chance, stay_chance:
        with pytest.raises(ValueError, match="horizon must not be negative"):
            call(0.5, -1.0, **{"upper": 1.0} if call is stay_chance else {}, horizon=[1, -1])
    with pytest.raises(ValueError, match="high must be at least"):
        reference.low_given_high_and_close(-1.0, 0.2, 0.5)
