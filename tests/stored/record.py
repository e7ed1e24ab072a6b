"""Describes the installed pzlc, in the terms that a release promises to keep.

At a release, copy the last release's `language/` into a folder named for the version, add files
for what is new, and run this there with the released pzlc: `python ../record.py EXAMPLES`. A
folder never changes afterwards, except to drop a result that proved to be wrong.
"""

import argparse
import contextlib
import hashlib
import inspect
import io
import json
import sys
import tempfile
from pathlib import Path
from unittest import mock

from pysat.formula import CNF
from pysat.solvers import Solver

import pzlc
import pzlc.models
from pzlc.commands import COMMANDS, main
from pzlc.compiler.library import BUILTINS
from pzlc.dsl import syntax
from pzlc.dsl.loader import prelude
from pzlc.dsl.parser import parse
from pzlc.dsl.schema import Given

# The others come only from functions, so their constructors are no part of the interface.
_MADE_BY_USERS = (pzlc.Options, pzlc.Limits, pzlc.PzlcError)
_PROTOCOLS = ("__getitem__", "__iter__", "__len__", "_repr_svg_")
_MOST_LISTED = 12
_FILES = {
    "one.txt": "4 4\n1 . 3 .\n. . 1 2\n2 . . 3\n. 3 . 1\n",
    "many.txt": "4 4\n1 . . .\n. . . .\n. . . .\n. . . .\n",
    "none.txt": "4 4\n1 . . 1\n. . . .\n. . . .\n. . . .\n",
    "wrong.txt": "1 2 3 4\n3 4 1 2\n2 1 4 3\n4 3 2 2\n",
    "set.jsonl": "".join(
        json.dumps({"id": name, "problem": f"4 4\n{first} . . .\n" + ". . . .\n" * 3}) + "\n"
        for name, first in (("a", 1), ("b", 2), ("c", 3))
    ),
    "bad.jsonl": '{"problem": "4 4 4"}\n',
}
_JSON_COMMANDS = [
    "run sudoku one.txt --unique",
    "run sudoku many.txt --unique",
    "run sudoku none.txt",
    "run sudoku one.txt --max-cells 2",
    "run sudoku many.txt --stats",
    "run sudoku absent.txt",
    "count sudoku many.txt",
    "count sudoku many.txt --up-to-symmetry",
    "batch sudoku set.jsonl",
    "batch sudoku bad.jsonl",
    "list",
    "compare sudoku set.jsonl --amo pairwise,ladder",
    "generate sudoku --size 4x4 --seed 1",
    "verify sudoku one.txt --answer wrong.txt",
    "explain sudoku none.txt",
    "explain sudoku many.txt",
    "hint sudoku one.txt",
    "hint sudoku one.txt --all",
    "hint sudoku one.txt --from wrong.txt",
]


def command_line(*words):
    """The exit status and the standard output."""
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(io.StringIO()):
        status = main([str(word) for word in words])
    return status, output.getvalue()


def _parameters(function):
    found = {}
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        facts = [] if each.kind == each.KEYWORD_ONLY else [f"position {position}"]
        facts += [] if each.kind == each.POSITIONAL_ONLY else ["keyword"]
        is_optional = each.default is not each.empty or each.kind.name.startswith("VAR_")
        facts += ["optional"] if is_optional else []
        found[each.name] = facts
    return found


def _members(sample):
    found = {}
    for name in dir(sample):
        if not name.startswith("_") or name in _PROTOCOLS:
            member = getattr(sample, name)
            if inspect.ismethod(member):
                found[name] = {"parameters": _parameters(member)}
            elif not callable(member):
                found[name] = "value"
    return found


def _samples(folder):
    """One object of each class that a program can get hold of, by the way that it gets it."""
    model = pzlc.load_model("sudoku")
    puzzle = model.puzzle(_FILES["one.txt"])
    result, advice = puzzle.solve(), puzzle.hint()
    errors = {}
    try:
        pzlc.loads("board 1 x 1\nabsent")
    except pzlc.InputError as error:
        errors = {"InputError": error, "InputError.span": error.span}
    for name in ("PzlcError", "LimitError", "SolverError", "InternalError"):
        errors[name] = getattr(pzlc, name)("message")
    return errors | {
        "Model": model,
        "Puzzle": puzzle,
        "Result": result,
        "Solution": result.solutions[0],
        "Solution's cell": next(iter(result.solutions[0]["digit"])),
        "Cnf": puzzle.cnf(),
        "Advice": advice,
        "Advice.hints": advice.hints[0],
        "Advice.hints.finding": advice.hints[0].finding,
        "Advice.hints.rules": advice.hints[0].rules[0],
        "Explanation": puzzle.explain(),
        "Fault": puzzle.verify(_FILES["wrong.txt"])[0],
        "Comparison": pzlc.compare(
            "sudoku", folder / "set.jsonl", [pzlc.Options(), pzlc.Options(seed=1)]
        ),
        "Options": pzlc.Options(),
        "Limits": pzlc.Limits(),
    }


@contextlib.contextmanager
def _sample_files():
    with tempfile.TemporaryDirectory() as folder:
        for name, text in _FILES.items():
            Path(folder, name).write_text(text)
        yield Path(folder)


def python_names():
    found = {name: {} for name in pzlc.__all__}
    for name in pzlc.__all__:
        thing = getattr(pzlc, name)
        if inspect.isclass(thing):
            found[name]["is a"] = [
                base.__name__
                for base in thing.__mro__[1:]
                if base.__name__ in (*pzlc.__all__, "Mapping", "Exception")
            ]
        if inspect.isfunction(thing) or (
            inspect.isclass(thing) and issubclass(thing, _MADE_BY_USERS)
        ):
            found[name]["parameters"] = _parameters(thing)
    with _sample_files() as folder:
        for name, sample in _samples(folder).items():
            found.setdefault(name, {})["members"] = _members(sample)
    return found


def _arguments(command):
    with mock.patch.object(
        argparse.ArgumentParser,
        "__init__",
        autospec=True,
        side_effect=argparse.ArgumentParser.__init__,
    ) as constructor:
        command_line(command, "--help")
    actions = constructor.call_args.args[0]._actions
    positional = [action for action in actions if not action.option_strings]
    found = {}
    for action in actions:
        facts = ["alone" if action.nargs == 0 else "with a value"]
        facts += ["alone"] if action.nargs == "?" else []
        facts += ["with several"] if action.nargs in ("+", "*") else []
        facts += [] if action.required else ["optional"]
        facts += [f"takes {choice}" for choice in action.choices or ()]
        for name in action.option_strings or [f"argument {positional.index(action) + 1}"]:
            found[name] = facts
    return found


def commands():
    listed = json.loads(command_line("list", "--format", "json")[1])
    return {
        "commands": {command: {"parameters": _arguments(command)} for command in COMMANDS},
        "encodings": listed["encodings"],
        "solvers": list(listed["solvers"]),
    }


def _key_paths(value, path=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _key_paths(item, f"{path}.{key}")
    elif isinstance(value, list):
        yield f"{path}: list"
        for item in value:
            yield from _key_paths(item, f"{path}[]")
    elif value is None:
        yield f"{path}: null"
    elif path == ".status":
        yield f"{path}: {value}"
    else:
        kind = {str: "text", bool: "truth"}.get(type(value), "number")
        yield f"{path}: {kind}"


def json_keys():
    found = {}
    with _sample_files() as folder:
        for line in _JSON_COMMANDS:
            words = [folder / word if "." in word else word for word in line.split()]
            status, output = command_line(*words, "--format", "json")
            paths = {path for each in output.splitlines() for path in _key_paths(json.loads(each))}
            found[line] = {"exit": status, "keys": sorted(paths)}
    return found


def _declared(model):
    found = {}
    files = [parse(source, pzlc.Limits()) for source in model._program.model.sources]
    for item in (item for file in files for item in file.items):
        match item:
            case Given():
                found[item.name] = f"given {item.block or 'parameter'}"
            case syntax.Unknown():
                found[item.name] = "find" if item.is_answer else "helper"
            case syntax.Let():
                found[item.name] = "let"
            case syntax.Definition():
                found[item.name] = f"def of {len(item.parameters)}"
            case syntax.Section() if item.title:
                found[f'"{item.title}"'] = item.keyword
    return found


def models():
    listed = json.loads(command_line("list", "--format", "json")[1])["models"]
    aliases = {model["name"]: model["aliases"] for model in listed}
    parts = Path(pzlc.models.__path__[0]).rglob("*.pzl")
    names = sorted(path.stem for path in parts if "prelude" not in (path.stem, path.parent.name))
    return {
        name: {
            "aliases": aliases.get(name, []),
            "declares": _declared(pzlc.load_model(name)),
        }
        for name in names
    }


def library():
    """Each name, with the numbers of arguments that it takes."""
    found = {}
    for name, signatures in BUILTINS.items():
        if name[0].isalpha() and " " not in name:
            found[name] = {
                "constant" if each.is_constant else len(each.parameters) for each in signatures
            }
    files = prelude()
    for item in (
        item for file in ([files] if hasattr(files, "items") else files) for item in file.items
    ):
        if isinstance(item, syntax.Definition | syntax.Let):
            form = "constant" if isinstance(item, syntax.Let) else len(item.parameters)
            found.setdefault(item.name, set()).add(form)
    return {name: sorted(map(str, forms)) for name, forms in sorted(found.items())}


def solutions_of(path):
    """Each solution as grid text and as JSON; where there are many, a digest of them all."""
    puzzle = pzlc.load(path)
    solutions = list(puzzle.solutions())
    for drawable in (puzzle, *solutions[:1]):
        drawable.draw()
    lines = sorted(f"{each.answer}\n{json.dumps(each.to_json())}" for each in solutions)
    if len(lines) > _MOST_LISTED:
        lines = [f"{len(lines)} solutions", hashlib.sha256(repr(lines).encode()).hexdigest()]
    return {"grid": puzzle.text(), "solutions": "\n\n".join(lines)}


def _example(path):
    """A genre's example in each form that a user may have stored it in."""
    puzzle = pzlc.load(path)
    result = puzzle.solve(unique=True)
    forms = {form: command_line("convert", path, "--to", form) for form in ("pzl", "puzzlink")}
    found = {form: text for form, (status, text) in forms.items() if status == 0}
    return found | {"grid": puzzle.text(), "status": result.status, "answer": result.answer}


def _compile(source, target, *flags):
    command_line("compile", source, "-o", target.with_suffix(".cnf"), *flags)
    with Solver(bootstrap_with=CNF(from_file=str(target.with_suffix(".cnf")))) as solver:
        assert solver.solve()
        literals = " ".join(map(str, solver.get_model()))
    target.with_suffix(".out").write_text(f"s SATISFIABLE\nv {literals} 0\n")


def decoded(path):
    status, output = command_line("decode", path, path.with_suffix(".out"), "--format", "json")
    result = json.loads(output)
    return {
        "exit": status,
        "answer": result["answer"],
        "solutions": json.dumps(result["solutions"]),
    }


DESCRIPTIONS = {
    "python": python_names,
    "commands": commands,
    "json": json_keys,
    "models": models,
    "library": library,
}


def _write(path, description):
    """JSON with a line for each entry of the first two levels."""

    def lines(value, depth):
        if not isinstance(value, dict) or depth == 2 or len(json.dumps(value)) < 80:
            return json.dumps(value)
        indent = "\n" + "  " * (depth + 1)
        entries = [f"{json.dumps(key)}: {lines(item, depth + 1)}" for key, item in value.items()]
        return "{" + indent + f",{indent}".join(entries) + indent[:-2] + "}"

    path.write_text(lines(description, 0) + "\n")


def record(folder, examples):
    for name, describe in DESCRIPTIONS.items():
        _write(folder / f"{name}.json", describe())
    sources = sorted((folder / "language").glob("*.pzl"))
    _write(folder / "language.json", {path.stem: solutions_of(path) for path in sources})
    paths = [examples / f"{genre}.pzl" for genre in models()]
    _write(folder / "genres.json", {path.stem: _example(path) for path in paths if path.exists()})
    for name in (
        "unknowns",
        "use-and-replace",
        "tokens",
        "fences",
        "regions",
        "tiling",
        "plan",
        "lines-as-places",
        "use-bundled",
    ):
        flags = ["--steps", 3] if name == "plan" else []
        _compile(Path("language", f"{name}.pzl"), folder / "compiled" / name, *flags)
    formulas = sorted((folder / "compiled").glob("*.cnf"))
    _write(folder / "compiled.json", {path.stem: decoded(path) for path in formulas})


if __name__ == "__main__":
    record(Path(), Path(sys.argv[1]))
