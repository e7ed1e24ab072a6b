"""From a checked model and a puzzle's data to constraints, and the check of a solution."""
