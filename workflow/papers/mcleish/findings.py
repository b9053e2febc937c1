"""What we found for each number that McLeish prints. Keys are (exhibit, quantity)."""

import math

from replication.verdict import AsPrinted, Finding, Findings, Read

OPEN, MEAN_CLOSE = 40, 56.25  # of Figure 5.10
ROUND = "a round number, read to the nearest ten"


def findings(read: Read) -> Findings:
    for part in _asian, _loose_numbers, _survivorship, _portfolios:
        yield from part(read)


def _asian(read: Read) -> Findings:
    for row in read("mcleish/asian_control_variate").to_dict("records"):
        for name in "crude", "control":
            value, error = row[f"se_{name}"], row[f"se_{name}_se"]
            noise, note = (
                error * math.sqrt(row["repeats"]),
                "with the spot in the average (erratum M2)",
            )
            cell = f"{name} standard error, volatility {row['volatility']}, spot {row['spot']:.2f}"
            yield "Table 4.1", cell, Finding(value, error, paper_error=noise, note=note)
        yield "Table 4.1", f"moneyness, spot {row['spot']:.2f}", Finding(row["moneyness"])


def _loose_numbers(read: Read) -> Findings:
    """Yield the numbers given as "around" a value, with nothing on their own noise."""
    listing = read("mcleish/importance").set_index("shift").loc["listing"]
    efficiency = Finding(
        listing.efficiency,
        would_decide="the sample size of his one run",
        note=f"90% of our runs of his program give {listing['one_run_5%']:.1f} to "
        f"{listing['one_run_95%']:.0f} (erratum M5)",
    )
    yield "Importance sampling", "efficiency, listing mean", efficiency
    for row in read("mcleish/subintervals").query("drift == 0").itertuples():
        probability = Finding(
            row.same_piece,
            row.std_error,
            row.exact,
            would_decide="his method, and the number of his paths",
            note="with no drift, the worst case that we found (erratum M21)",
        )
        yield "Subintervals", f"chance of one piece, {row.pieces} pieces", probability


def _survivorship(read: Read) -> Findings:
    yield (
        "Figure 5.10",
        "return of all funds, percent",
        Finding(100 * (MEAN_CLOSE / OPEN - 1), note=ROUND),
    )
    for row in read("mcleish/survivorship").itertuples():
        mean = Finding(row.simulated, row.std_error, row.survivor_mean, note=ROUND)
        yield "Figure 5.10", f"survivor mean, volatility {row.volatility}", mean
        exact = 100 * (row.survivor_mean / OPEN - 1)
        gain = Finding(row.percent, row.percent_se, exact, note=ROUND)
        yield "Figure 5.10", f"return of survivors, percent, volatility {row.volatility}", gain


def _portfolios(read: Read) -> Findings:
    for row in read("mcleish/survivor_drifts").query("barriers == 2").itertuples():
        name = f"portfolio {row.portfolio}"
        yield "Table 5.2", f"log return, percent, {name}", Finding(100 * row.log_return)
        note = f"the 95% interval is {row.interval_low:.2f} to {row.interval_high:.2f}"
        note += "; as printed, the equation has no solution" * math.isnan(row.as_printed)
        note += "; he prints 0, which we read to one decimal, like his 0.3" * (row.portfolio == 1)
        drift = Finding(row.log_drift, as_printed=AsPrinted("M16", row.as_printed), note=note)
        yield "Two-barrier survivors", f"drift, {name}", drift
    *_, mean, mean_log = read("mcleish/eight_percent").percent
    note = f"{mean_log:.1f} if the mean log return is matched, not the mean close (erratum M20)"
    quantity = "expected return, percent, that explains portfolio 1"
    yield "Table 5.2", quantity, Finding(mean, note=note)
