"""`pzlc completion`. The scripts are made from the commands' own parsers."""

from __future__ import annotations

from argparse import Action, ArgumentParser, Namespace
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pzlc.commands import COMMANDS, SOLVED
from pzlc.commands.usage import CommandParser
from pzlc.compiler.encodings import FAMILIES
from pzlc.dsl.loader import genres
from pzlc.solvers.backends import HEURISTICS, RESTARTS, SOLVERS

EXAMPLES = """\
  eval "$(pzlc completion bash)"    in ~/.bashrc
  eval "$(pzlc completion zsh)"     in ~/.zshrc, after compinit
  pzlc completion fish > ~/.config/fish/completions/pzlc.fish"""

# The values of flags that are checked later than by their parser.
_NAMES: Mapping[str, Sequence[str]] = {
    **{family: list(methods) for family, methods in FAMILIES.items()},
    "solver": [name for name in SOLVERS if ":" not in name],
    "heuristic": HEURISTICS,
    "restarts": RESTARTS,
    "runs_direction": ("auto", "rows", "columns"),
}


class _Words(NamedTuple):
    """What may be typed for one argument. One without `flags` goes by its position."""

    flags: Sequence[str]
    help: str
    has_value: bool
    values: str
    is_path: bool


def _words(action: Action) -> _Words:
    is_model = action.dest in ("puzzle", "model", "files")
    values = genres() if is_model else action.choices or _NAMES.get(action.dest, ())
    has_value = action.nargs != 0
    is_path = is_model or (has_value and not values and action.type is None)
    text = (action.help or "").replace("%%", "%")
    return _Words(action.option_strings, text, has_value, " ".join(values), is_path)


def _commands() -> Iterator[tuple[str, list[_Words], _Words]]:
    """Each command, its flags, and all that may stand between them."""
    for name in COMMANDS:
        every = [_words(action) for action in CommandParser(name).arguments]
        bare = [each for each in every if not each.flags]
        values = " ".join(each.values for each in bare if each.values)
        between = _Words((), "", True, values, any(each.is_path for each in bare))
        yield name, [each for each in every if each.flags], between


def _quoted(text: str) -> str:
    """Quoted in a way that all three shells read alike."""
    return "'" + text.replace("\\", "").replace("'", "'\\''") + "'"


def _choosing() -> str:
    """Shell code that sets `offers` and `paths` from `command`, `before` and `word`."""

    def offer(words: _Words) -> str:
        return f"offers={_quoted(words.values)}" + " paths=1" * words.is_path

    lines = ['case "$command" in', f"'') offers='{' '.join(COMMANDS)} --help --version' ;;"]
    for name, flags, between in _commands():
        lines.append(f'{name}) case "$before $word" in')
        lines += [
            f"  {'|'.join(repr(flag + ' ') + '*' for flag in each.flags)}) {offer(each)} ;;"
            for each in flags
            if each.has_value
        ]
        lines.append(f"  *' -'*) offers='{' '.join(f for each in flags for f in each.flags)}' ;;")
        lines += [f"  *) {offer(between)} ;;", "  esac ;;"]
    return "\n  ".join([*lines, "esac"])


def _bash() -> str:
    return f"""\
_pzlc() {{
  local command= before=${{COMP_WORDS[COMP_CWORD-1]}} word=${{COMP_WORDS[COMP_CWORD]}}
  local offers= paths= each
  ((COMP_CWORD > 1)) && command=${{COMP_WORDS[1]}}
  [[ $before == = ]] && before=${{COMP_WORDS[COMP_CWORD-2]}}
  {_choosing()}
  COMPREPLY=($(compgen -W "$offers" -- "$word"))
  [[ -z $paths ]] && return
  while IFS= read -r each; do COMPREPLY+=("$each"); done < <(compgen -f -- "$word")
}}
complete -o filenames -F _pzlc pzlc"""


def _zsh() -> str:
    return f"""\
_pzlc() {{
  local command= before=${{words[CURRENT-1]}} word=${{words[CURRENT]}} offers= paths=
  ((CURRENT > 2)) && command=${{words[2]}}
  {_choosing()}
  compadd -- ${{=offers}}
  [[ -z $paths ]] || _files
}}
compdef _pzlc pzlc"""


def _fish() -> str:
    lines = ["complete -c pzlc -f"]
    for name, flags, between in _commands():
        lines.append(
            f"complete -c pzlc -n __fish_use_subcommand -a {name} -d {_quoted(COMMANDS[name])}"
        )
        for each in [*flags, between]:
            parts = ["complete -c pzlc", f"-n 'contains -- {name} (commandline -opc)[2]'"]
            parts += [f"-l {f[2:]}" if f[1] == "-" else f"-s {f[1:]}" for f in each.flags]
            parts += ["-r"] * (each.has_value and bool(each.flags))
            parts += ["-F" if each.is_path else "-f"]
            parts += [f"-a {_quoted(each.values)}"] * bool(each.values)
            parts += [f"-d {_quoted(each.help)}"] * bool(each.help and not each.values)
            lines.append(" ".join(parts))
    return "\n".join(lines)


_SHELLS = {"bash": _bash, "zsh": _zsh, "fish": _fish}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("shell", choices=list(_SHELLS))


def run(args: Namespace) -> int:
    print(_SHELLS[args.shell]())
    return SOLVED
