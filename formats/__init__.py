"""Puzzle files in; grids, JSON, DIMACS and pictures out."""
