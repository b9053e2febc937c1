"""The algorithms behind `sample_passage`: when a path first leaves a corridor, and where."""
