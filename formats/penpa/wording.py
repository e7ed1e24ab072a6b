"""The rules that a link tells its solver."""

from __future__ import annotations

from collections.abc import Sequence

from pzlc.compiler.ground.instance import Instance
from pzlc.formats.wording import parameters, rule_lines


def rules_in_words(instance: Instance, legend: Sequence[str]) -> str:
    """The last lines give the parameters, in the form that `read_parameters` takes."""
    written = parameters(instance.model.givens, instance.data)
    told = [f"{name} = {text}" for name, text in written.items()]
    return "\n".join([*rule_lines(instance, "last line"), *legend, *told])
