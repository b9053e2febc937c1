"""The sensitivity of Table 4.1's prices to the rate, by the listing's score function."""

import supremum as sup
from papers.mcleish.score import exact_sensitivity, sensitivities
from replication.job import Job
from replication.statistics import check

job = Job(snakemake)
table = job.table
call = sup.Asian("call", table["strike"], table["maturity"], table["dates"], include_spot=True)
rows = []
for volatility in table["volatilities"]:
    for ratio in table["strike_over_spot"]:
        model = sup.GBM(call.strike / ratio, table["rate"], volatility)
        exact = exact_sensitivity(call, model)
        runs = sensitivities(call, model, job.samples, job.seeds(volatility, ratio))
        for method, values in runs.items():
            quantity = f"sensitivity, {method}, volatility {volatility}, spot {model.spot:.2f}"
            row = {"volatility": volatility, "spot": model.spot, "method": method}
            rows.append(row | check("Score function", quantity, values, exact))
job.write(rows)
