"""A program that runs one of PySAT's solvers on a DIMACS file: `CLASS FILE`."""

import sys
from contextlib import suppress

from pysat import solvers


def main(class_name: str, path: str) -> None:
    with getattr(solvers, class_name)() as solver, open(path, encoding="ascii") as file:
        next(file)
        for line in file:
            solver.add_clause([int(word) for word in line.split()[:-1]])
        satisfiable = solver.solve()
        with suppress(NotImplementedError):
            for name, count in (solver.accum_stats() or {}).items():
                print(f"c {name}: {count}")
        print("s SATISFIABLE" if satisfiable else "s UNSATISFIABLE")
        if satisfiable:
            print("v", *(solver.get_model() or []), 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
