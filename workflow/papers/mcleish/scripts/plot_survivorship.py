"""Figure 5.10, with simulated points on the exact curve."""

from replication.job import Job
from replication.style import GREY, panels, points, save

job = Job(snakemake)
found, curve = (
    job.read("survivorship"),
    job.read("survivorship_curves").query("model == 'geometric'"),
)
figure, axes = panels()
axes.plot(curve.volatility, curve.survivor_mean, label="Survivors, exact")
points(axes, found.volatility, found.simulated, found.std_error, 1, "Survivors, simulated")
axes.axhline(job.mean_close, color=GREY, linestyle=":", label="All funds")
axes.set(xlabel="Volatility $\\sigma$", ylabel=f"Mean close, given a low above {job.lower}")
axes.legend()
save(job, figure)
