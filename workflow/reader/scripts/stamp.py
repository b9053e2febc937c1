"""Record the packages whose version could change a result."""

import json

from replication.job import Job

job = Job(snakemake)
job.write_text(json.dumps(job.settings, indent=2))
