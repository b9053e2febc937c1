"""What we found for each number that Chen and Huang print. Keys are (exhibit, quantity)."""

import math

import pandas as pd

from papers.chen_huang.rmse import reduction_rate, rmse_noise, shifted_rmse
from replication.verdict import AsPrinted, Finding, Findings, Read

# The sizes behind their numbers, which set the noise in them.
TRIALS = 10
TRUTH_SAMPLES = 5_000_000
BUDGET = 16  # each row's over that of the row before


def findings(read: Read) -> Findings:
    tables = {number: _with_misprints(read, number) for number in (1, 2, 3)}
    for number, table in tables.items():
        yield from _table(number, table)
    for row in read("chen_huang/rates").itertuples():
        rows = tables[row.table].query(f"method == '{row.method}'")
        rate = Finding(
            row.rate,
            row.std_error,
            paper_error=row.paper_error,
            as_printed=AsPrinted(rows.erratum.iloc[0], reduction_rate(rows.printed_rmse)),
            note=f"held against the text, not the table (remark CH7); tends to {row.limit:.3f}",
        )
        yield "Section 5", f"{row.method} reduction rate, Table {row.table}", rate
    yield "Section 5", "optimal reduction rate", Finding(BUDGET ** (-1 / 2))
    yield "Section 5", "growth of the Euler steps", Finding(BUDGET ** (1 / 3))
    yield "Section 5", "growth of the Euler paths", Finding(BUDGET ** (2 / 3))


def _with_misprints(read: Read, number: int) -> pd.DataFrame:
    """Return a table with its prices and RMSEs as printed. One undefined draw spoils a row."""
    runs = read("chen_huang/as_printed").query(f"table == {number}")
    table = read(f"chen_huang/table{number}").merge(runs, "left", ["method", "steps"])
    shift = table["shift"].where(table.undefined == 0)
    return table.assign(
        spread=table.std_error * table.trials**0.5,
        erratum=table.method.map({"wiener": "CH1", "euler": "CH6"}),
        printed_price=table.price + shift,
        printed_rmse=shifted_rmse(table.rmse, table.price - table.exact, shift),
    )


def _table(number: int, table: pd.DataFrame) -> Findings:
    exhibit, best = f"Table {number}", table[table.method == "wiener"].iloc[-1]
    # Table 3's true price is itself simulated, and its RMSEs are measured against that.
    truth = (number == 3) * best.spread * math.sqrt(best.samples / TRUTH_SAMPLES)
    note = "simulated in the paper; a PDE here" if truth else "by quadrature"
    yield exhibit, "true price", Finding(best.exact, paper_error=truth, note=note)
    for row in table.itertuples():
        wiener = row.method == "wiener"
        note = f"as printed, {row.undefined:.0%} of draws are undefined; the weight needs "
        note = note + ("CH3 and CH5 too" if number == 3 else "CH4 too") if row.undefined else ""
        price = Finding(
            row.price,
            row.std_error,
            row.exact if wiener else math.nan,
            row.spread / math.sqrt(TRIALS),
            AsPrinted(row.erratum, row.printed_price),
            note=note,
        )
        yield exhibit, f"{row.method} price, n = {row.samples}", price
        bias = 0.0 if wiener else row.price - row.exact
        rmse = Finding(
            row.rmse,
            row.rmse_se,
            row.expected_rmse if wiener else math.nan,
            math.hypot(rmse_noise(bias, row.spread, TRIALS), truth),
            AsPrinted(row.erratum, row.printed_rmse),
            note=note,
        )
        yield exhibit, f"{row.method} rmse, n = {row.samples}", rmse
