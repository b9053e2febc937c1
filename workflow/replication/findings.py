"""Matches each printed number with what we found. Keys are (exhibit, quantity)."""

import math
from collections.abc import Callable, Iterator

import pandas as pd

from replication.chen_huang import rmse_noise
from replication.verdict import Finding

Read = Callable[[str], pd.DataFrame]
Findings = Iterator[tuple[str, str, Finding]]

# The sizes behind the papers' own numbers, which set the noise in them.
CALVIN_REPLICATIONS = 100_000
CHEN_HUANG_TRIALS = 10
CHEN_HUANG_TRUTH_SAMPLES = 5_000_000


def calvin(read: Read) -> Findings:
    for row in read("calvin/table1").to_dict("records"):
        scale = row["sd_variates"] / math.sqrt(CALVIN_REPLICATIONS) / row["mean_variates_se"]
        for kind in "mean", "sd":
            value, error = row[f"{kind}_variates"], row[f"{kind}_variates_se"]
            note = f"{row[f'{kind}_recounted']:.1f} if an end value on the grid is counted twice"
            finding = Finding(value, error, paper_error=error * scale, note=note)
            yield "Table 1", f"{kind} variates, m = {row['steps']}", finding
    steps = Finding(row["mean_variates"] / 3, row["mean_variates_se"] / 3)
    yield "Section 4", "Bessel steps a draw, at the largest m", steps


def chen_huang(read: Read) -> Findings:
    for number in 1, 2, 3:
        exhibit, table = f"Table {number}", read(f"chen_huang/table{number}")
        table["spread"] = table.std_error * table.trials**0.5
        best = table[table.method == "wiener"].iloc[-1]
        # Table 3's true price is itself simulated, and its RMSEs are measured against that.
        truth = (number == 3) * best.spread * math.sqrt(best.samples / CHEN_HUANG_TRUTH_SAMPLES)
        note = "simulated in the paper; a PDE here" if number == 3 else "closed form"
        yield (
            exhibit,
            "true price",
            Finding(best.price, best.std_error, best.exact, truth, note=note),
        )
        for row in table.itertuples():
            wiener, noise = row.method == "wiener", row.spread / math.sqrt(CHEN_HUANG_TRIALS)
            note = "errata CH1 to CH5" if wiener else "erratum CH6: the spot counts in the maximum"
            exact = row.exact if wiener else math.nan
            price = Finding(row.price, row.std_error, exact, noise, True, note)
            yield exhibit, f"{row.method} price, n = {row.samples}", price
            bias = 0.0 if wiener else row.price - row.exact
            noise = math.hypot(rmse_noise(bias, row.spread, CHEN_HUANG_TRIALS), truth)
            expected = row.expected_rmse if wiener else math.nan
            rmse = Finding(row.rmse, row.rmse_se, expected, noise, True, note)
            yield exhibit, f"{row.method} rmse, n = {row.samples}", rmse
    for row in read("chen_huang/rates").itertuples():
        exact = row.limit if row.method == "wiener" else math.nan
        rate = Finding(
            row.rate, row.std_error, exact, row.paper_error, True, f"tends to {row.limit:.3f}"
        )
        yield "Section 5", f"{row.method} reduction rate, Table {row.table}", rate
    budget = 16  # each row's budget over that of the row before
    yield "Section 5", "optimal reduction rate", Finding(budget ** (-1 / 2))
    yield "Section 5", "growth of the Euler steps", Finding(budget ** (1 / 3))
    yield "Section 5", "growth of the Euler paths", Finding(budget ** (2 / 3))


def chen_huang_times(read: Read) -> Findings:
    note = "a run time reproduces if ours is no longer; the machines differ"
    for number in 1, 2, 3:
        for row in read(f"timings/chen_huang_table{number}").itertuples():
            yield (
                f"Table {number}",
                f"{row.method} seconds, n = {row.samples}",
                Finding(row.seconds, note=note),
            )


def mcleish(read: Read) -> Findings:
    table = read("mcleish/asian_control_variate")
    for row in table.to_dict("records"):
        for name in "crude", "control":
            value, error = row[f"se_{name}"], row[f"se_{name}_se"]
            noise, note = (
                error * math.sqrt(row["repeats"]),
                "51 terms, as in the listing (erratum M2)",
            )
            cell = f"{name} standard error, volatility {row['volatility']}, spot {row['spot']:.2f}"
            yield "Table 4.1", cell, Finding(value, error, paper_error=noise, note=note)
        yield "Table 4.1", f"moneyness, spot {row['spot']:.2f}", Finding(row["moneyness"])
    note = f"from {table.efficiency.min():.0f} to {table.efficiency.max():.0f}"
    median = Finding(table.efficiency.median(), note=note)
    yield "Table 4.1", 'median efficiency of the control ("several hundred")', median
    yield from _survivorship(read)
    yield from _portfolios(read)
    yield from _redekop(read)

    shifts = read("mcleish/importance").set_index("quantity")
    listing, text = shifts.loc["call price, listing mean"], shifts.loc["call price, text mean"]
    note = (
        f"the text's shift gives {text.efficiency:,.0f}; one run of the listing gives "
        f"{listing['one_run_5%']:.0f} to {listing['one_run_95%']:.0f}, so 73 may be such a run"
    )
    yield "Importance sampling", "efficiency, listing mean", Finding(listing.efficiency, note=note)
    for row in read("mcleish/subintervals").query("drift == 0").itertuples():
        note = "with no drift, the worst case that we found; the order of magnitude is right"
        chance = Finding(row.same_piece, row.std_error, row.exact, note=note)
        yield "Subintervals", f"chance of one piece, {row.pieces} pieces", chance


def _redekop(read: Read) -> Findings:
    pooled = read("market/redekop").set_index("ticker").loc["all"]
    excess = pooled.near_ends / pooled.uniform, pooled.near_ends_se / pooled.uniform
    note = (
        f"on our data, not his; GBM seen at a fitted number of trades gives "
        f"{pooled.near_ends_at_trades / pooled.uniform:.1f}"
    )
    quantity = 'share near 0 or 1, over the uniform law\'s ("far too often")'
    yield "Redekop's finding", quantity, Finding(*excess, note=note)


def _portfolios(read: Read) -> Findings:
    for row in read("mcleish/survivor_drifts").query("barriers == 2").itertuples():
        yield (
            "Table 5.2",
            f"log return, percent, portfolio {row.portfolio}",
            Finding(100 * row.log_return),
        )
        note = f"erratum M16; the data allow {row.interval_low:.2f} to {row.interval_high:.2f}"
        drift = Finding(row.log_drift, corrected=True, note=note)
        yield "Two-barrier survivors", f"drift, portfolio {row.portfolio}", drift
    simple, *_, needed = read("mcleish/eight_percent").itertuples()
    yield (
        "Table 5.2",
        "expected return, percent, that explains portfolio 1",
        Finding(100 * needed.simple_return),
    )
    note = "8% as a simple return; the other readings miss by more"
    mean = Finding(simple.simulated, simple.std_error, simple.survivor_mean, note=note)
    yield "Table 5.2", "survivor mean at that return", mean


def _survivorship(read: Read) -> Findings:
    start, mean_close = 40, 56.25  # Table 5.2
    yield "Figure 5.10", "return of all funds, percent", Finding(100 * (mean_close / start - 1))
    note = "erratum M15: (5.37) takes the log drift"
    for row in read("mcleish/survivorship").itertuples():
        mean = Finding(row.simulated, row.std_error, row.survivor_mean, 0.0, True, note)
        yield "Figure 5.10", f"survivor mean, volatility {row.volatility}", mean
        ours, exact = (100 * (value / start - 1) for value in (row.simulated, row.survivor_mean))
        gain = Finding(ours, 100 * row.std_error / start, exact, 0.0, True, note)
        yield "Figure 5.10", f"return of survivors, percent, volatility {row.volatility}", gain
