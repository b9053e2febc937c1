"""Figure 5.11: which Brownian paths survive, and their mean close."""

import numpy as np
from scipy.stats import norm

from replication.job import Job
from replication.style import GREY, SHADE, panels, points, save

job = Job(snakemake)
found = job.read("survivorship_brownian")
curve = job.read("survivorship_curves").query("model == 'arithmetic'")
shown = found.iloc[len(found) // 2]
spread = shown.volatility * np.sqrt(job.horizon)
close = np.linspace(job.mean_close - 3.3 * spread, job.mean_close + 3.3 * spread, 400)
density = norm.pdf(close, job.mean_close, spread)
lost = density * np.exp(-2 * (job.open - job.lower) * (close - job.lower).clip(0) / spread**2)

figure, (picture, means) = panels(2)
picture.plot(close, density, label="All paths")
picture.fill_between(close, lost, color=SHADE, label="Hit the barrier")
picture.axvline(job.lower, color=GREY, linestyle="--", label="Barrier")
picture.axvline(shown.survivor_mean, color="black", linestyle=":", label="Survivors' mean")
picture.set(xlabel="Close", ylabel="Density", title=f"Volatility {shown.volatility:g}")
picture.set_ylim(0, 1.45 * density.max())
picture.legend(loc="upper right", frameon=True, edgecolor="none", framealpha=1)
means.plot(curve.volatility, curve.survivor_mean, label="Survivors, exact")
points(means, found.volatility, found.simulated, found.std_error, 1, "Survivors, simulated")
means.axhline(job.mean_close, color=GREY, linestyle=":", label="All paths")
means.set(xlabel="Volatility $\\sigma$", ylabel="Mean close")
means.legend()
save(job, figure)
