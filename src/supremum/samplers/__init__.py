"""Samplers of Brownian functionals, one algorithm to a file. Nothing here knows of finance."""
