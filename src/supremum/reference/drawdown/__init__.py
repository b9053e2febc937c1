"""The probability that the maximum drawdown exceeds a depth, one method to a file."""
