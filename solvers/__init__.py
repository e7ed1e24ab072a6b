"""SAT and exact-cover solvers, and the loops that drive them."""
