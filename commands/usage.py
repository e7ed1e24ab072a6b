"""The commands' parsers, and what they say of themselves."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from pzlc.commands import COMMANDS
from pzlc.dsl.collector import collector_paused
from pzlc.dsl.diagnostics import InputError, did_you_mean

FIRST_STEPS = """\
pzlc solves, checks and makes grid logic puzzles, from a short file of their rules.

Try:
  pzlc generate sudoku --size 9x9 -o my.pzl    make a puzzle
  pzlc hint my.pzl                             get a first step, with its reason
  pzlc run my.pzl --unique                     solve it, and show that it has one solution
  pzlc run 'https://puzz.link/p?nurikabe/3/3/g2m'
  pzlc list                                    see the genres that come with pzlc

`pzlc example GENRE` prints a puzzle to start from, and `pzlc --help` lists the commands.
"""
_OVERVIEW = """\
usage: pzlc COMMAND ...   (or --help, --version)

Grid logic puzzles, from their rules to SAT and back.

commands:
{}

examples:
  pzlc run my-puzzle.pzl --unique
  pzlc run sudoku puzzle.txt
  pzlc run --help        a command's everyday flags
  pzlc run --help-all    all of them

exit status: 0 solved, 1 no solution, 2 bad input, 3 several solutions, 4 a limit was reached
"""


def overview() -> str:
    return _OVERVIEW.format("\n".join(f"  {name:<12}{job}" for name, job in COMMANDS.items()))


class CommandParser(argparse.ArgumentParser):
    """A flag in a group with a title is left to `--help-all`, unless it is `EVERYDAY`."""

    def __init__(self, name: str) -> None:
        with collector_paused():
            self.command = import_module(f"pzlc.commands.{name}")
        super().__init__(
            prog=f"pzlc {name}",
            description=COMMANDS[name].capitalize()[0] + COMMANDS[name][1:] + ".",
            epilog=f"examples:\n{self.command.EXAMPLES}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            # A shortened flag would stop working as soon as a later one began the same way.
            allow_abbrev=False,
            add_help=False,
        )
        self.command.configure(self)
        self.add_argument("-h", "--help", action=_Help, nargs=0, help="show the everyday flags")
        self.add_argument("--help-all", action=_Help, nargs=0, help="show every flag")
        self._name = name

    @property
    def arguments(self) -> Sequence[argparse.Action]:
        return self._actions

    def help_text(self, whole: bool) -> str:
        # Parsing alters a parser while it lasts, so the text comes from a fresh one.
        fresh = CommandParser(self._name)
        everyday = ("--timeout", "--stats", "--jobs", *getattr(self.command, "EVERYDAY", ()))
        for group in () if whole else fresh._action_groups[2:]:
            for action in group._group_actions:
                if action.option_strings[-1] not in everyday:
                    action.help = argparse.SUPPRESS
        return fresh.format_help()

    def error(self, message: str) -> NoReturn:
        flags = [word for word in message.split() if word.startswith("--")]
        close = None
        if flags and message.startswith("unrecognized"):
            close = did_you_mean(flags[0], self._option_string_actions)
        raise InputError(message, hint=close or f"see `{self.prog} --help`")


class _Help(argparse.Action):
    def __call__(self, parser: Any, args: Any, values: Any, flag: str | None = None) -> None:
        print(parser.help_text(whole=flag == "--help-all"), end="")
        parser.exit()
