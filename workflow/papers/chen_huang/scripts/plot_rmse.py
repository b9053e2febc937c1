"""RMSE against cost, for both methods and all three tables."""

from replication.job import Job
from replication.style import panels, points, save, series

TITLES = [
    "lookback put,\ngeometric Brownian motion",
    "up-and-in call,\ngeometric Brownian motion",
    "lookback put,\nOrnstein-Uhlenbeck",
]

job = Job(snakemake)
printed = job.read("printed").set_index(["exhibit", "quantity"]).published
figure, three = panels(3)
for number, (axes, title) in enumerate(zip(three, TITLES, strict=True), 1):
    for k, (method, rows) in enumerate(job.read(f"table{number}").groupby("method", sort=False)):
        name = ["Wiener estimator", "Euler scheme"][k]
        points(axes, rows.variates, rows.rmse, rows.rmse_se, k, f"{name}, ours", line=True)
        theirs = [printed.get((f"Table {number}", f"{method} rmse, n = {n}")) for n in rows.samples]
        axes.plot(rows.variates, theirs, label=f"{name}, printed", **series(k, False, hollow=True))
    axes.set(xscale="log", yscale="log", title=f"Table {number}: {title}")
    axes.set_xlabel("Gaussian variates a trial")
three[0].set_ylabel("Root mean square error")
figure.legend(*three[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
save(job, figure)
