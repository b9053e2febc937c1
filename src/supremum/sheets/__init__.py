"""Tables of contracts: which column holds which term, what each row says, and its price."""
