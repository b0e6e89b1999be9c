"""Data in this process's memory, of which the program asks for the columns that it needs."""

from __future__ import annotations

import array
import sys
import threading
from collections.abc import Mapping, Sequence
from typing import Any, Hashable

from . import _from_numpy, _from_objects, _from_pandas, _from_polars
from ._blocks import Column, message_of, unsupported
from ._conversation import Host
from ._errors import InputError
from ._wire import Message

# What messages and results call the input.
FRAME_NAME = "the data frame"


def name_of(label: Hashable) -> str:
    """What the program calls the column of this label. It would pass over a blank name."""
    name = str(label)
    return name if name.strip() else repr(name)


def is_instance(value: object, module: str, class_name: str) -> bool:
    """Asks without importing: a library that is not loaded cannot have made the value."""
    wanted = getattr(sys.modules.get(module), class_name, None)
    return wanted is not None and isinstance(value, wanted)


class Frame(Host):
    def __init__(self, labelled: list[tuple[Hashable, Any]]) -> None:
        if not labelled:
            raise InputError("The data frame has no columns.")
        self.labels = [label for label, _ in labelled]
        self._columns = [_column_of(name_of(label), values) for label, values in labelled]
        self._rows = _common_length(labelled)
        self._one_at_a_time = threading.Lock()

    def offer(self) -> dict[str, Any]:
        columns = [
            {"name": name_of(label), "type": column.type, "typeName": column.type_name, "categories": column.categories}
            for label, column in zip(self.labels, self._columns)]
        return {"frame": {"name": FRAME_NAME, "rows": self._rows, "columns": columns}}

    def answer(self, question: dict[str, Any]) -> Message:
        start, rows = question["start"], question["rows"]
        with self._one_at_a_time:  # pandas makes no promise to threads
            return message_of({}, rows, [self._columns[question["column"]].read(start, start + rows)])


def frame_of(data: Any) -> Frame:
    if is_instance(data, "pandas", "DataFrame"):
        return Frame([(label, data.iloc[:, place]) for place, label in enumerate(data.columns)])
    if is_instance(data, "polars", "DataFrame"):
        return Frame([(series.name, series) for series in data.get_columns()])
    if isinstance(data, Mapping):
        _require_one_index(data)
        return Frame(list(data.items()))
    advice = ""
    if is_instance(data, "polars", "LazyFrame"):
        advice = " Call its collect() first."
    elif is_instance(data, "pyspark.pandas", "DataFrame"):
        advice = " Call its to_spark() first."
    raise InputError(
        "The data must be a pandas, polars or PySpark DataFrame, a dict of arrays, or a path, "
        f"and is a {type(data).__module__}.{type(data).__name__}.{advice}")


def _column_of(name: str, values: Any) -> Column:
    if is_instance(values, "pandas", "Series"):
        return _from_pandas.column_of(name, values)
    if is_instance(values, "pandas", "Index") or is_instance(values, "pandas.api.extensions", "ExtensionArray"):
        return _from_pandas.column_of(name, sys.modules["pandas"].Series(values))
    if is_instance(values, "polars", "Series"):
        return _from_polars.column_of(name, values)
    if is_instance(values, "numpy", "ndarray") and values.ndim > 0:
        return _from_numpy.column_of(name, values) if values.ndim == 1 else unsupported(f"{values.ndim} dimensions")
    if isinstance(values, (Sequence, array.array)) and not isinstance(values, (str, bytes)):
        listed = values if isinstance(values, list) else list(values)
        return _from_objects.column_of(name, len(listed), listed.__getitem__)
    raise InputError(f"Column '{name}' must be a list, an array or a Series, and is a {type(values).__name__}.")


def _common_length(labelled: list[tuple[Hashable, Any]]) -> int:
    first, rows = labelled[0][0], len(labelled[0][1])
    for label, values in labelled:
        if len(values) != rows:
            raise InputError(f"Column '{label}' has {len(values):,} rows, and column '{first}' has {rows:,}.")
    return rows


def _require_one_index(data: Mapping[Hashable, Any]) -> None:
    indexed = [(label, values.index) for label, values in data.items() if is_instance(values, "pandas", "Series")]
    for label, index in indexed[1:]:
        if not index.equals(indexed[0][1]):
            raise InputError(
                f"Columns '{indexed[0][0]}' and '{label}' have different indexes. To pair their rows by index, give "
                "pandas.DataFrame(data); to pair them by position, give each one's .array.")
