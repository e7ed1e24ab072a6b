"""A second opinion: a plain interpreter of the language, and random models to try it on.

It shares only the parser with pzlc, and its library is written from the manual. To add a function,
define it in `library/`, with a form or two that say how a model may use it. To add a kind of
unknown, see `unknowns.py`. For a long run, say `python -m oracle FIRST LAST` in `tests/`.
"""
