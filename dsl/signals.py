"""Keeps PySAT away from the process's signals.

On the main thread PySAT takes over Ctrl-C, and answers it by jumping out of its C++ code. After
that the process hears no further Ctrl-C, and may crash. On any other thread it leaves signals be.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, partial
from types import FunctionType, SimpleNamespace
from typing import Any, TypeVar

Value = TypeVar("Value")


@cache
def off_main_thread(function: Callable[..., Value]) -> Callable[..., Value]:
    """One of PySAT's plain functions, made to act as it does on another thread.

    A copy of it is told so, which costs nothing and leaves PySAT as it was for other callers.
    Should PySAT come to ask in some other way, each call really does get a thread.
    """
    if not isinstance(function, FunctionType) or "MainThread" not in function.__code__.co_names:
        return partial(_in_a_thread, function)
    names = {**function.__globals__, "MainThread": SimpleNamespace(check=bool)}
    copy = FunctionType(function.__code__, names, None, function.__defaults__, function.__closure__)
    copy.__kwdefaults__ = function.__kwdefaults__
    return copy


def _in_a_thread(function: Callable[..., Value], *arguments: Any, **keywords: Any) -> Value:
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as pool:
        return pool.submit(function, *arguments, **keywords).result()
