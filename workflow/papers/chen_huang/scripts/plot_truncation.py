"""The truncation error against the square of the truncation level."""

from replication.job import Job
from replication.style import ERROR_BAR, panels, points, save

job = Job(snakemake)
rows = job.read("truncation")
seen = rows[rows.value > ERROR_BAR * rows.std_error]
figure, axes = panels()
axes.plot(rows.truncation**2, rows.exact, label="Feynman-Kac equation")
points(
    axes,
    seen.truncation**2,
    seen.value,
    seen.std_error,
    1,
    "Simulated, where it stands above the noise",
)
axes.set(yscale="log", xlabel="Squared truncation level $U^2$", ylabel="Bias of the price")
axes.legend()
save(job, figure)
