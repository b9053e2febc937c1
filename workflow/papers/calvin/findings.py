"""What we found for each number that Calvin prints. Keys are (exhibit, quantity)."""

import math

from replication.verdict import Finding, Findings, Read

REPLICATIONS = 100_000  # behind his table, which sets the noise in it


def findings(read: Read) -> Findings:
    for row in read("calvin/table1").to_dict("records"):
        scale = row["sd_variates"] / math.sqrt(REPLICATIONS) / row["mean_variates_se"]
        for kind in "mean", "sd":
            value, error = row[f"{kind}_variates"], row[f"{kind}_variates_se"]
            note = f"{row[f'{kind}_overrun']:.1f} if the steps run on past the grid (remark C4)"
            finding = Finding(value, error, paper_error=error * scale, note=note)
            yield "Table 1", f"{kind} variates, m = {row['steps']}", finding
    steps = Finding(row["mean_variates"] / 3, row["mean_variates_se"] / 3)
    yield "Section 4", "Bessel steps a draw, at the largest m", steps
