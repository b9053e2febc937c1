"""Which column holds which term, and what to make of those that hold none."""
