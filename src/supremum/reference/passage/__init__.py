"""The distribution of a first passage time: by collocation, and by methods for its tails."""
