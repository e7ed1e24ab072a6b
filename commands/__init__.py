"""The command line. Each command is a module with `EXAMPLES`, `configure` and `run`.

It may also have `EVERYDAY`, flags for `--help` to show that it otherwise leaves to `--help-all`,
and `DRAWS = True` if its `-o` may name a picture.

This file imports nothing as it loads, so that Ctrl-C is in hand from the first moment.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from pzlc.dsl.diagnostics import PzlcError

SOLVED, NO_SOLUTION, BAD_INPUT, SEVERAL, LIMIT, OUR_BUG = 0, 1, 2, 3, 4, 70
INTERRUPTED, CLOSED_PIPE = 130, 141

COMMANDS = {
    "run": "solve a puzzle and draw it",
    "count": "count a puzzle's solutions",
    "batch": "solve many puzzles, with a JSON line for each",
    "check": "find errors in models and puzzles, without solving",
    "list": "list the bundled models, the encodings and the solvers",
    "example": "print a bundled example of a genre",
    "compile": "write a puzzle as DIMACS CNF, for any SAT solver",
    "decode": "show an outside solver's answer as a grid",
    "solve": "solve any DIMACS file",
    "compare": "compare encodings and solvers on the same puzzles",
    "convert": "write a puzzle as .pzl, grid text or a link",
    "generate": "make new puzzles, each with one solution",
    "verify": "check an answer, and name the rules that it breaks",
    "explain": "show why a puzzle has no solution, or where several differ",
    "hint": "give the next step of a solve, with its reason",
    "grade": "say how hard a puzzle is for a person",
    "prove": "write a proof that a puzzle has one solution, or none",
    "fmt": "lay out .pzl files in one style",
    "serve": "open a playground in the browser",
    "lsp": "serve an editor, as a language server",
    "completion": "print a script that lets a shell complete pzlc's words",
}


def program() -> int:
    """The `pzlc` program, which has the process to itself."""
    try:
        from pzlc.commands.process import as_process

        return as_process(main)
    except KeyboardInterrupt:
        return INTERRUPTED


def main(arguments: "Sequence[str] | None" = None) -> int:
    """Run a command and give its exit status, leaving signals and streams as they are."""
    from pzlc.commands.dispatch import run_command

    return run_command(arguments)


def report(error: "PzlcError") -> int:
    """Show an error, and give the exit status that goes with it."""
    import sys

    from pzlc.dsl.diagnostics import InternalError, LimitError

    print(error.report(), file=sys.stderr)
    if isinstance(error, LimitError):
        return LIMIT
    return OUR_BUG if isinstance(error, InternalError) else BAD_INPUT
