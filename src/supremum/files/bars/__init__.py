"""Reads price bars from a file or a DataFrame, and checks them."""
