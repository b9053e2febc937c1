# snakemake --profile profiles/slurm. Add slurm_account and slurm_partition to the default
# resources if your cluster needs them. The checkout and its .venv must be on a shared disk.
executor: slurm
jobs: 200
# Each request is about twice the largest max_rss of its jobs, which leaves room for Snakemake itself.
default-resources: {mem_mb: 2000, runtime: 15}
slurm-status-command: squeue  # works without an accounting database
latency-wait: 30
