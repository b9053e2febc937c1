"""The efficiency of importance sampling against the mean of the sampling law."""

from replication.job import Job
from replication.style import GREY, panels, save, series

job = Job(snakemake)
curve, rows = job.read("importance_curve"), job.read("importance").iloc[1:]
printed = job.read("printed").set_index("quantity").published["efficiency, listing mean"]
figure, axes = panels()
axes.plot(curve["mean"], curve.efficiency, label="Exact, by quadrature")
for k, row in enumerate(rows.itertuples(), 1):
    label = "The best shift" if row.shift == "best" else f"The {row.shift}'s shift"
    axes.plot(row.mean, row.efficiency, label=label, **series(k, line=False))
axes.axhline(printed, color=GREY, linestyle=":", label=f"Printed: {printed:g}")
axes.set(
    yscale="log", xlabel="Mean log return under the sampling law", ylabel="Efficiency against crude"
)
axes.legend(loc="lower right", ncols=2)
save(job, figure)
