"""Calvin's Figures 1 to 3, redrawn from his descriptions, on paths that show the events named."""

import numpy as np

from replication.job import Job
from replication.style import COLOURS, GREY, panels, save, series

FINE, EVERY = 600, 40  # points on a path, and between two dates
PATH = {"color": GREY, "linewidth": 0.6, "linestyle": "-"}
LEVEL = {"color": "black", "linewidth": 0.7, "linestyle": ":"}

job = Job(snakemake)
rng = np.random.default_rng(job.seeds())
figure, (translated, hitting, bridge) = panels(3)
figure.set_figheight(2.7)
t = np.linspace(0, 1, FINE + 1)


def brownian(dimensions: int) -> np.ndarray:
    return np.cumsum(rng.normal(0, FINE**-0.5, (dimensions, FINE + 1)) * (t > 0), axis=1)


x = brownian(1)[0]
while not 0.3 < t[x.argmin()] < 0.7:
    x = brownian(1)[0]
translated.plot(t, x, label="$X$", **PATH)
translated.plot(t, x - x.min(), label=r"$Y = X - X(\Theta)$", **PATH | {"color": COLOURS[0]})
translated.axhline(0, **LEVEL)
translated.set_xticks([0, t[x.argmin()], 1], ["0", r"$\Theta$", "1"])
translated.set(title="(a) The translated process", ylabel="Position", yticks=[0])
translated.set_ylim(top=1.5 * np.ptp(x))
translated.legend(loc="upper left")

dates = np.arange(EVERY // 2, FINE, EVERY)
while True:
    y = np.linalg.norm(brownian(3), axis=0)
    high = int(np.argmax(y[dates] > 2 * np.minimum.accumulate(y[dates])))
    b, leaves = y[dates[: high + 1]].min(), dates[high]
    back = leaves + int(np.argmax(y[leaves:] < b))
    if high >= 3 and back > leaves + 4 * EVERY and back < 0.8 * FINE and y.max() < 4 * b:
        break
skipped = (dates > leaves) & (dates < back)
hitting.plot(t, y, **PATH)
hitting.plot(t[dates[: high + 1]], y[dates[: high + 1]], label="Drawn", **series(0, line=False))
look = series(1, line=False, hollow=True) | {"markersize": 4.5}
hitting.plot(t[dates[skipped]], y[dates[skipped]], label="Skipped", **look)
hitting.hlines([b, 2 * b], 0, 1, **LEVEL)
hitting.vlines(t[[leaves, back]], 0, y[[leaves, back]], **LEVEL)
hitting.set_xticks([0, t[leaves], t[back]], [r"$\Theta$", r"$\sigma$", r"$\sigma + \tau_b$"])
hitting.set_yticks([0, b, 2 * b], ["0", "$b$", "$2b$"])
hitting.set(title="(b) Hitting times", ylabel="Height $y$", ylim=(0, 1.3 * y.max()))
hitting.legend(loc="upper left", ncols=2, columnspacing=0.5, handletextpad=0)

w = brownian(3)
y = 0.5 + np.linalg.norm(w - t * w[:, -1:] + np.outer([0.8, 0, 0], 1 - t), axis=0)
end = 2 * FINE // 3
bridge.plot(t, y, **PATH)
bridge.plot(t[end], y[end], label="The end value $y(1)$", **series(0, line=False))
bridge.axhline(0.5, **LEVEL)
bridge.vlines(t[end], 0, y[end], **LEVEL)
bridge.set_xticks([0, t[end], 1], [r"$\sigma$", "1", r"$\sigma + \tau_b$"])
bridge.set_yticks([0, 0.5, y[0]], ["0", "$b$", "$c$"])
bridge.set(title="(c) The Bessel bridge", ylabel="Height $y$", ylim=(0, 1.25 * y.max()))
bridge.legend(loc="upper left", handletextpad=0)
figure.supxlabel("Time", fontsize=9)
save(job, figure)
