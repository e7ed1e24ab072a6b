"""Compares encodings and solvers: the runs, their statistics and their plots."""
