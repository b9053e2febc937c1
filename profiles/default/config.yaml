# Snakemake lays this over any --profile, so it must set nothing that a cluster's profile does.
cores: all
# A killed run leaves a lock and unfinished jobs behind; the next run should simply carry on.
nolock: true
rerun-incomplete: true
scheduler: greedy
quiet: [host, reason, rules]
