"""Abrahamson (2002): the one-line sampler of the maximum."""


rule abrahamson:
    """Every table and figure below."""
    input: exhibits_of("abrahamson")


rule abrahamson_extremes:
    """Conditional and free extremes, ruin and the range."""
    output: table("abrahamson/extremes")
    script: "../papers/abrahamson/scripts/extremes.py"
