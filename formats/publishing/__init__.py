"""Puzzles for their solvers: a page to solve one on, and a booklet to print."""
