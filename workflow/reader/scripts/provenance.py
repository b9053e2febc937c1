"""Record what made this run: the commit, packages, seeds, hardware and time of each job."""

import json
import os
import platform
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd
import psutil
from llvmlite.binding import get_host_cpu_name

from replication.history import commit_of
from replication.job import Job

job = Job(snakemake)

clocks = {
    path.stem: pd.read_csv(path, sep="\t").iloc[0]
    for path in sorted(Path(job.clocks).glob("*.tsv"))
}
record = {
    "finished": datetime.now(UTC).isoformat(timespec="seconds"),
    **commit_of(Path()),
    "python": platform.python_version(),
    "packages": job.packages,
    "hardware": {
        "system": f"{platform.system()} {platform.machine()}",
        "processor": get_host_cpu_name(),
        "cores": os.cpu_count(),
        "memory_gib": round(psutil.virtual_memory().total / 2**30),
    },
    "seeds": job.settings["seeds"],
    "seconds": {name: round(float(clock["s"]), 1) for name, clock in clocks.items()},
    "largest_job_mib": pd.DataFrame(clocks)
    .loc["max_rss"]
    .pipe(pd.to_numeric, errors="coerce")
    .max(),
}
job.write_text(json.dumps(record, indent=2) + "\n")
