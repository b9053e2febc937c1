"""Draws a model's extremes, passages and paths, one algorithm to a file. Knows no contract."""
