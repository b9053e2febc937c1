cores: all
# A killed run leaves a lock and unfinished jobs behind; the next run should simply carry on.
nolock: true
rerun-incomplete: true
scheduler: greedy
quiet: [host, reason, rules]
default-resources: {mem_mb: 700, runtime: 10}
