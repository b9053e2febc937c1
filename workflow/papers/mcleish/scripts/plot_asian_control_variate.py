"""Our standard errors beside those of Table 4.1."""

from replication.job import Job
from replication.style import panels, points, save, series

job = Job(snakemake)
printed = job.read("printed").set_index("quantity").published
figure, both = panels(2, sharey=True)
for axes, (volatility, rows) in zip(
    both, job.read("asian_control_variate").groupby("volatility"), strict=True
):
    for k, name in enumerate(["crude", "control"]):
        points(
            axes,
            rows.moneyness,
            rows[f"se_{name}"],
            rows[f"se_{name}_se"],
            k,
            f"{name.capitalize()}, ours",
            True,
        )
        cells = (f"{name} standard error, volatility {volatility}, spot {s:.2f}" for s in rows.spot)
        theirs = [printed.get(cell) for cell in cells]
        axes.plot(
            rows.moneyness,
            theirs,
            label=f"{name.capitalize()}, printed",
            **series(k, False, hollow=True),
        )
    axes.set(yscale="log", xlabel="Moneyness $e^{rT} S_0 / K$", title=f"Volatility {volatility}")
both[0].set_ylabel("Standard error of the price")
figure.legend(*both[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
save(job, figure)
