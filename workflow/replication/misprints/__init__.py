"""The formulas as printed, run beside the right ones to measure how far each misses."""
