"""What we found for each number that McLeish prints. Keys are (exhibit, quantity)."""

import math

from replication.verdict import Finding, Findings, Read


def findings(read: Read) -> Findings:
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
