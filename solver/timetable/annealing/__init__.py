"""Simulated annealing, compiled by Numba, for problems whose rules can all be put in tables."""
