"""McLeish's Figures 5.6 to 5.8, redrawn from the passages that use them. Nothing here is random."""

import numpy as np
from scipy.stats import norm

from replication.job import Job
from replication.style import COLOURS, GREY, SHADE, panels, save

DOTS = {"color": GREY, "linestyle": ":", "linewidth": 0.9}

job = Job(snakemake)
figure, (payoff, uniform, density) = panels(3)
figure.set_figheight(2.8)
x = np.linspace(-3, 3, 601)

strike, barrier = 0.0, 1.0
call, mirrored = (np.expm1(0.2 * (y - strike)).clip(0) for y in (x, 2 * barrier - x))
payoff.plot(x, np.where(x <= barrier, call, -mirrored), label=r"Reflected, $\psi^*$")
weighted = call * -np.expm1(-2 * barrier * (barrier - x).clip(0))
payoff.plot(x, weighted, label="Weighted by survival")
payoff.set_xticks([strike, barrier], ["Strike", "$b$"])
payoff.set(title="(a) A knock-out as a European", ylabel="Payoff", yticks=[0], xlim=(-1, 2.5))
payoff.set_ylim(-0.25, 0.4)
payoff.legend(loc="upper left")

for axes, title in (uniform, "(b) Where the point can lie"), (density, "(c) The joint density"):
    axes.plot(x, norm.pdf(x))
    axes.set(title=title, ylabel="Density $f_0$", yticks=[], ylim=(0, 0.53))
close, high = -0.5, 0.45
far = 2 * high - close
uniform.plot([-far, far], norm.pdf([far, far]), label=r"$\mathcal{L}_1$: given $2H - C$")
uniform.plot(x[x <= high], norm.pdf(2 * high - x[x <= high]), label=r"$\mathcal{C}_2$: given $H$")
uniform.plot(close, norm.pdf(far), "o", color="black")
uniform.annotate("$P_H$", (close, norm.pdf(far)), (-12, 5), textcoords="offset points")
uniform.vlines([close, high, far], 0, norm.pdf([far, high, far]), **DOTS)
uniform.set_xticks([close, high, far], ["$C$", "$H$", "     $2H - C$"])
uniform.legend(loc="upper left")

closes, fars = np.array([-0.75, -0.3]), np.array([1.35, 1.85])
heights = norm.pdf(fars)
density.fill_between(closes, *heights, color=SHADE)
density.hlines(heights, closes[0], fars, **DOTS)
density.vlines([*closes, *fars], 0, [heights[1], heights[1], *heights], **DOTS)
density.annotate(r"$\Delta y$", (closes[0], heights.mean()), (-14, -4), textcoords="offset points")
for ends in closes, fars, (fars + closes.mean()) / 2:
    density.plot(ends, [0, 0], color=COLOURS[1], linestyle="-", linewidth=3, clip_on=False)
places = closes.mean(), (fars.mean() + closes.mean()) / 2, fars.mean()
density.set_xticks(places, [r"$\Delta C$", r"$\Delta H$", r"          $\Delta(2H - C)$"])
figure.supxlabel("Close, on the scale of the Brownian motion", fontsize=9)
save(job, figure)
