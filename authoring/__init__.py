"""Tools built on the rules alone: generate, verify, explain, hint, compare."""
