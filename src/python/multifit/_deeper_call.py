"""The summary of `pairs` ends with a command that looks deeper. For a frame, no shell could run it, so it becomes a call."""

from __future__ import annotations

import shlex
from typing import Any, Hashable, Mapping

from ._frames import FRAME_NAME
from ._pyspark import VIEW_PREFIX

_OPENING = "  multifit scan "
_NAMING_COLUMNS = ("x", "y", "categorical")


def with_deeper_call(summary: str, labels: Mapping[str, Hashable]) -> str:
    before, opening, command = summary.rpartition("\n" + _OPENING)
    if not opening:
        return summary
    line, line_end, after = command.partition("\n")
    words = shlex.split(line)
    if words[0] == FRAME_NAME:
        keywords = _keywords_of(words[1:])
    elif f"--table {VIEW_PREFIX}" in line:
        keywords = _keywords_of(words)
        del keywords["table"]
    else:
        return summary
    arguments = [f"{name}={_value_of(name, texts, labels)!r}" for name, texts in keywords.items()]
    return f"{before}\n  multifit.scan(df, {', '.join(arguments)}){line_end}{after}"


def _keywords_of(words: list[str]) -> dict[str, list[str]]:
    """Every flag that a frame can have takes a value."""
    keywords: dict[str, list[str]] = {}
    remaining = iter(words)
    for word in remaining:
        flag, is_joined, value = word.partition("=")
        keywords.setdefault(flag[2:].replace("-", "_"), []).append(value if is_joined else next(remaining, ""))
    return keywords


def _value_of(name: str, texts: list[str], labels: Mapping[str, Hashable]) -> Any:
    if name not in _NAMING_COLUMNS:
        return texts[0]

    # A list with a comma inside a name stays as it is, for the program to part.
    names = [each for text in texts for each in text.split(",")]
    return [labels[each] for each in names] if all(each in labels for each in names) else texts
