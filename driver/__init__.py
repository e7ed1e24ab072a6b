"""Grid logic puzzles, from their rules to SAT and back."""
