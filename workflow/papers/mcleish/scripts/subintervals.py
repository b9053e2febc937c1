"""How often the high and the low share a piece, and what drawing them apart costs."""

from papers.mcleish.subintervals import largest_error, same_piece_draws, same_piece_probability
from replication.job import Job
from replication.statistics import mean

job = Job(snakemake)
rows = []
for pieces in job.pieces:
    for drift in job.drifts:
        value, error = mean(same_piece_draws(pieces, drift, job.samples, **job.run(pieces, drift)))
        row = {"pieces": pieces, "drift": drift, "same_piece": value, "std_error": error}
        if drift == 0:
            row |= {"exact": same_piece_probability(pieces), "largest_error": largest_error(pieces)}
        rows.append(row)
job.write(rows, digits=7)
