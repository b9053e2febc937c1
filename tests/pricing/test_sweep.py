"""The first contracts of `make sweep`: every model with every family of contract."""

import pytest

import sweep

FIRST = [("awkward", k) for k in range(110)] + [("moving", k) for k in range(22)]
FIRST += [("windowed", k) for k in range(11)]


@pytest.mark.parametrize(("kind", "number"), FIRST)
def test_every_miss_on_an_awkward_contract_carries_a_warning(kind, number):
    outcomes = sweep.compare(kind, number)
    assert outcomes
    assert not [outcome for outcome in outcomes if outcome.is_miss and not outcome.warning]


def test_the_sweep_fails_on_a_silent_miss_and_on_needless_warnings():
    right = sweep.compare("ordinary", 0)[0]
    wrong = right._replace(exact=right.exact + 6 * right.estimate.std_error + 1e-3)
    assert sweep.report("ordinary", [[right]])
    assert sweep.report("awkward", [[wrong._replace(warning="in doubt")]])
    assert not sweep.report("awkward", [[wrong]])
    assert not sweep.report("ordinary", [[right._replace(warning="in doubt")]])
