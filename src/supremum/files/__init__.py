"""Files as people save them: tables, the numbers and dates in their cells, and price bars."""
