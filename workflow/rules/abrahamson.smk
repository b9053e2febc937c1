"""Abrahamson (2002): the one-line sampler of the maximum."""


rule abrahamson_extremes:
    """Conditional and free extremes, ruin and the range."""
    input:
        LIBRARY,
        helpers("statistics"),
    output: table("abrahamson/extremes")
    params: config["abrahamson_extremes"]
    log: log("abrahamson_extremes")
    benchmark: clock("abrahamson_extremes")
    conda: ENVIRONMENT
    script: "../scripts/abrahamson/extremes.py"
