"""From the text of a row's cells to the values of its terms."""
