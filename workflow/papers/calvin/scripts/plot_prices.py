"""Simulated lookback prices against Spitzer's exact ones."""

from replication.job import Job
from replication.style import GREY, panels, points, save
from replication.typeset.cells import phrase

job = Job(snakemake)
results = job.read("samplers")
figure, (level, error) = panels(2)
exact = results.drop_duplicates("steps")
level.plot(exact.steps, exact.exact, color=GREY, linestyle="-", label="Spitzer's identity")
error.axhline(0, color=GREY, linestyle="-", linewidth=0.8)
for k, (method, rows) in enumerate(results.groupby("method", sort=False)):
    points(level, rows.steps, rows.price, rows.std_error, k, phrase(method, job.words))
    points(error, rows.steps * 1.17 ** (k - 2), rows.price - rows.exact, rows.std_error, k, method)
level.set(xscale="log", xlabel="Number of dates $m$", ylabel="Price of the lookback call")
error.set(xscale="log", xlabel="Number of dates $m$", ylabel="Simulated minus exact price")
level.legend()
save(job, figure)
