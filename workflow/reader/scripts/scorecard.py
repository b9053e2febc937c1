"""Judge every printed number; and apart from those, check every method that has none."""

import pandas as pd

from replication.job import Job
from replication.parts import PAPERS
from replication.scorecard import checked, judged

job = Job(snakemake)
job.write(pd.concat(rows for paper in PAPERS if len(rows := judged(paper, job.result))))
job.write([row for paper in PAPERS for row in checked(paper, job.result)], 1)
