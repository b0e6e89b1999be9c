"""Turns a call's keywords into the command's flags."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, Hashable, Sequence

from ._errors import InputError
from ._frames import name_of


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def path_text(path: str | os.PathLike[str]) -> str:
    """No shell has expanded its ~."""
    return os.path.expanduser(os.fsdecode(path))


def flags_of(keywords: Mapping[str, Any], kinds: Mapping[str, str], labels: Sequence[Hashable]) -> list[str]:
    """`kinds` tells what each keyword takes, and `labels` are the frame's own names for its columns."""
    flags = []
    for keyword, value in keywords.items():
        flag, kind = "--" + keyword.rstrip("_").replace("_", "-"), kinds[keyword]
        if value is None:
            continue
        if kind == "switch" or (kind == "switch or value" and isinstance(value, bool)):
            if value not in (True, False):
                raise InputError(f"{keyword} takes True or False, not {value!r}.")
            flags += [flag] if value else []
            continue
        for text in _texts_of(keyword, kind, value, labels):
            # Joined by =, a value cannot be taken for a flag. An empty one cannot be joined.
            flags += [f"{flag}={text}"] if text else [flag, ""]
    return flags


def _texts_of(keyword: str, kind: str, value: Any, labels: Sequence[Hashable]) -> list[str]:
    if kind == "column":
        return [name_of(value)]
    if kind == "categories" and isinstance(value, Mapping):
        return [name_of(label) + _order_of(order) for label, order in value.items()]
    if kind in ("columns", "categories"):
        # A tuple may be one label, as under a MultiIndex.
        is_one = not _is_several(value) or (isinstance(value, tuple) and value in labels)
        names = [name_of(label) for label in ([value] if is_one else value)]
        if not names and kind == "columns":
            raise InputError(f"{keyword} names no column.")
        return names
    if kind == "values":
        return [_text_of(each) for each in (value if _is_several(value) else [value])]
    if _is_several(value):
        raise InputError(f"{keyword} takes one value, not a {type(value).__name__}.")
    return [path_text(value) if kind == "path" and is_path(value) else _text_of(value)]


def _is_several(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def _order_of(order: Any) -> str:
    if order is None:
        return ""
    return "=" + (order if isinstance(order, str) else ",".join(map(_text_of, order)))


def _text_of(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return os.fsdecode(value) if is_path(value) else str(value)
