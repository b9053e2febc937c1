"""The truncation error against the square of the truncation level."""

from replication.job import Job
from replication.style import panels, points, save

job = Job(snakemake)
rows = job.read("truncation")
figure, axes = panels()
axes.plot(rows.truncation**2, rows.exact, label="Feynman-Kac equation")
points(axes, rows.truncation**2, rows.value, rows.std_error, 1, "Simulated")
axes.set(yscale="log", xlabel="Squared truncation level $U^2$", ylabel="Bias of the price")
axes.legend()
save(job, figure)
