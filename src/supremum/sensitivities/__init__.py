"""Greeks: differences of the engines' prices, as a term moves or time passes."""
