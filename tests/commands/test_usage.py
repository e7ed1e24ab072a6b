"""Help, and completion in real shells."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest
from conftest import needs

from pzlc.commands import COMMANDS
from pzlc.commands.usage import CommandParser


@pytest.mark.parametrize("command", COMMANDS)
def test_help_is_short_and_help_all_is_whole(cli, command):
    def shown(flag):
        return set(re.findall(r"^  (?:-\w[^,\n]*, )?(--[\w-]+)", cli(command, flag).out, re.M))

    every = {flag for action in CommandParser(command).arguments for flag in action.option_strings}
    assert shown("--help-all") == every - {"-h", "-o"}
    assert "--help-all" in shown("--help") and "--max-cells" not in shown("--help")
    assert cli("help", command).out == cli(command, "--help").out


def test_what_pzlc_alone_suggests_works(cli):
    suggested = re.findall(r"^  pzlc (.*?)(?:  |$)", cli().out, re.M)
    assert [cli(*shlex.split(line)).status for line in suggested] == [0] * 5


def offers(shell, line):
    words = shlex.join(line.split(" "))
    last = shlex.quote(line.split(" ")[-1])
    code = {
        "bash": f"COMP_WORDS=({words}); COMP_CWORD={line.count(' ')}; . ./script; _pzlc;"
        ' printf "%s\\n" "${COMPREPLY[@]}"',
        "zsh": f"compdef() {{ }}; compadd() {{ shift; print -l -- ${{(M)@:#{last}*}} }};"
        f" _files() {{ print -l -- {last}*(N) }};"
        f" words=({words}); CURRENT=$#words; . ./script; _pzlc",
        "fish": f"source script; complete -C {shlex.quote(line)}",
    }[shell]
    done = subprocess.run([shell, "-c", code], capture_output=True, text=True)
    assert not done.stderr
    return {each.split("\t")[0] for each in done.stdout.splitlines() if each}


@pytest.mark.parametrize(
    "shell", [pytest.param(name, marks=needs(name)) for name in ("bash", "zsh", "fish")]
)
def test_completion(cli, shell):
    Path("script").write_text(cli("completion", shell).out)
    Path("yajilin 1.txt").touch()
    assert offers(shell, "pzlc pro") == {"prove"}
    assert offers(shell, "pzlc run --uniq") == {"--unique"}
    assert offers(shell, "pzlc run --unique yajil") >= {"yajilin", "yajilin 1.txt"}
    assert offers(shell, "pzlc generate --format ") == {"pzl", "grid", "json"}
    assert offers(shell, "pzlc run x --loop double") == {"doubletree"}
    assert offers(shell, "pzlc run x --timeout ") == set()
