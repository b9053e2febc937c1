"""Picks a method for a contract and a model, and runs it."""
