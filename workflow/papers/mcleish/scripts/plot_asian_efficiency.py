"""The efficiency of each method for the Asian call."""

from replication.job import Job
from replication.style import ERROR_BAR, panels, save, series
from replication.typeset.cells import phrase

job = Job(snakemake)
figure, axes = panels()
for k, (volatility, rows) in enumerate(job.read("asian_efficiency").groupby("volatility")):
    error, label = ERROR_BAR * rows.efficiency_se, f"Volatility {volatility}"
    names = [phrase(method, job.words) for method in rows.method]
    axes.errorbar(rows.efficiency, names, xerr=error, label=label, **series(k, line=False))
axes.invert_yaxis()
axes.grid(axis="y", color="0.9")
axes.set(xscale="log", xlabel="Efficiency against crude Monte Carlo", ylabel="Method")
figure.legend(loc="outside upper right", ncols=2)
save(job, figure)
