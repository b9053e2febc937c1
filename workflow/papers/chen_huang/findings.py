"""What we found for each number that Chen and Huang print. Keys are (exhibit, quantity)."""

import math

from papers.chen_huang.methods import rmse_noise
from replication.verdict import Finding, Findings, Read

# The sizes behind their numbers, which set the noise in them.
TRIALS = 10
TRUTH_SAMPLES = 5_000_000


def findings(read: Read) -> Findings:
    for number in 1, 2, 3:
        exhibit, table = f"Table {number}", read(f"chen_huang/table{number}")
        table["spread"] = table.std_error * table.trials**0.5
        best = table[table.method == "wiener"].iloc[-1]
        # Table 3's true price is itself simulated, and its RMSEs are measured against that.
        truth = (number == 3) * best.spread * math.sqrt(best.samples / TRUTH_SAMPLES)
        note = "simulated in the paper; a PDE here" if number == 3 else "closed form"
        yield (
            exhibit,
            "true price",
            Finding(best.price, best.std_error, best.exact, truth, note=note),
        )
        for row in table.itertuples():
            wiener, noise = row.method == "wiener", row.spread / math.sqrt(TRIALS)
            note = "errata CH1 to CH5" if wiener else "erratum CH6: the spot counts in the maximum"
            exact = row.exact if wiener else math.nan
            price = Finding(row.price, row.std_error, exact, noise, True, note)
            yield exhibit, f"{row.method} price, n = {row.samples}", price
            bias = 0.0 if wiener else row.price - row.exact
            noise = math.hypot(rmse_noise(bias, row.spread, TRIALS), truth)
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


def times(read: Read) -> Findings:
    note = "a run time reproduces if ours is no longer; the machines differ"
    for number in 1, 2, 3:
        for row in read(f"timings/chen_huang_table{number}").itertuples():
            yield (
                f"Table {number}",
                f"{row.method} seconds, n = {row.samples}",
                Finding(row.seconds, note=note),
            )
