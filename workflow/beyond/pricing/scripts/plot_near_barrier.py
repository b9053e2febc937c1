"""Delta and gamma against the spot, simulated and by reference."""

from replication.job import Job
from replication.style import COLOURS, panels, points, save

job = Job(snakemake)
figure, both = panels(2)
for axes, name in zip(both, ("delta", "gamma"), strict=True):
    for k, (watched, rows) in enumerate(job.read("near_barrier").groupby("watched", sort=False)):
        axes.plot(rows.spot, rows[f"exact_{name}"], color=COLOURS[k], linestyle="-", linewidth=0.8)
        points(axes, rows.spot, rows[name], rows[f"{name}_se"], k, watched)
    axes.axvline(job.barrier, color="grey", linestyle=":")
    axes.locator_params(axis="x", nbins=5)
    axes.set(xlabel="Spot", ylabel=name.capitalize())
figure.legend(*both[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
save(job, figure)
