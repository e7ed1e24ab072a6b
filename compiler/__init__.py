"""From a checked model and a puzzle's data to constraints, and from those to CNF."""
