"""What a call returns. It holds all that the program wrote, and no process or file."""

from __future__ import annotations

import functools
import html
import json
import os
import tempfile
from typing import Any, Hashable, Mapping, Sequence, TypeVar

from . import _calls
from ._arguments import path_text
from ._conversation import Host
from ._errors import Error, InputError
from ._frames import name_of
from ._sides import Sides
from ._suggestion import call_of
from ._tables import relabelled, table_of_messages, table_of_records
from ._wire import Message
from ._wording import a_type, in_keywords

_SomeResult = TypeVar("_SomeResult", bound="Result")

# A list with no rows cannot tell its columns, and code that picks these must work all the same.
_FINDING_COLUMNS = (
    "text", "number", "where", "family", "rises", "resolution", "cuboid", "x", "y", "n00", "n01", "n10", "n11", "odds_ratio",
    "odds_ratio_low", "odds_ratio_high", "p", "log10_p", "p_adjusted", "log10_p_adjusted", "overlaps", "limits", "x_cut", "y_cut")
_SCAN_PAIR_COLUMNS = (
    "x", "y", "tested", "significant", "p_adjusted", "log10_p_adjusted", "largest_effect", "dependent", "strength", "trend",
    "shape", "shape_text")
_PAIR_COLUMNS = (
    "x", "y", "rows", "tested", "p", "log10_p", "p_holm", "log10_p_holm", "p_benjamini_hochberg", "log10_p_benjamini_hochberg",
    "dependent", "strength", "trend", "missed_by_correlation", "of_gaps", "finding")
_DRIFT_COLUMNS = ("distance", "drifted", "before", "after", "text", "group")
_ALERT_COLUMNS = (
    "kind", "fails", "text", "group", "column", "x", "y", "distance", "before", "after", "odds_ratio_before", "odds_ratio_after",
    "p_adjusted", "log10_p_adjusted", "explains")
_CANDIDATE_COLUMNS = (
    "column", "verdict", "p", "log10_p", "strength", "strength_alone", "explained", "near_copies", "likely_leak", "finding")
_LISTS_OF_TEXT = ("inputs", "arguments", "categorical", "warnings", "notes", "given")

# The sandbox gives each report an origin of its own. Without the base, a link within it would load the notebook in the frame.
_FRAME = (
    '<iframe title="MultiFit report" sandbox="allow-scripts allow-downloads" '
    'style="width: 100%; height: 860px; border: 1px solid #8884; border-radius: 4px; resize: vertical" srcdoc="{}"></iframe>')
_BASE = '<base href="about:srcdoc">'


def _in_words_of_save(text: str) -> str:
    return in_keywords(text.replace("--out:", "--folder:", 1), {"folder": "path", "overwrite": "switch"})


class Alert(Error):
    """An alert that a `fail_on` keyword asked for. The work is complete, and `result` holds it."""

    result: Result


class Fields:
    """An object of the result's JSON. Its fields are attributes, in snake case, and its lists of objects are tables."""

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._fields:
            raise AttributeError(f"The result has no field '{name}'.")
        value = self._fields[name]
        if isinstance(value, dict):
            return Fields(value)
        is_table = isinstance(value, list) and name not in _LISTS_OF_TEXT and all(isinstance(each, dict) for each in value)
        return table_of_records(value) if is_table else value

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._fields})

    def __repr__(self) -> str:
        shown = {name: f"<{len(value)} rows>" if isinstance(value, list) and value and isinstance(value[0], dict) else repr(value)
                 for name, value in self._fields.items()}
        return f"Fields({', '.join(f'{name}={text}' for name, text in shown.items())})"


class Result(Fields):
    """The outcome of a command. Its `repr` is the summary, and in a notebook it shows the report.

    Every field of result.json is an attribute, in snake case. A list of objects is a pandas frame, or a list of dicts where
    pandas is not installed.
    """

    def __init__(self, delivery: _calls.Delivery) -> None:
        self._summary = delivery.reword(delivery.output.rstrip("\n"))
        self._parts = delivery.parts
        for suggested in self._parts[-1].head.get("next", ()):
            self._summary = self._summary.replace(suggested["printed"], call_of(suggested, delivery.given))
        self._labels: dict[str, Hashable] = {name_of(label): label for label in delivery.given.labels}
        super().__init__(relabelled(self.to_dict(), self._labels))
        for name in self._fields.keys() & {"warnings", "notes"}:
            self._fields[name] = [delivery.reword(line) for line in self._fields[name]]
        for column in self._fields.get("left_out", ()):
            column["reason"] = delivery.reword(column["reason"])
        if baseline := self._fields.get("baseline"):
            baseline["path"] = delivery.reword(baseline["path"])

    @classmethod
    def _of_call(
        cls: type[_SomeResult], command: str, data: Any, keywords: Mapping[str, Any], kinds: Mapping[str, str],
    ) -> _SomeResult:
        earlier = keywords.get("baseline")
        if isinstance(earlier, Result):
            delivery = earlier._as_baseline_of(command, data, keywords, kinds)
        else:
            delivery = _calls.run_command(command, data, keywords, kinds)
        return cls._of_delivery(delivery)

    @classmethod
    def _of_delivery(cls: type[_SomeResult], delivery: _calls.Delivery) -> _SomeResult:
        result = cls(delivery)
        if delivery.is_alert:
            alert = Alert(repr(result))
            alert.result = result
            raise alert
        return result

    def _as_baseline_of(self, command: str, data: Any, keywords: Mapping[str, Any], kinds: Mapping[str, str]) -> _calls.Delivery:
        """The program reads a baseline from a folder, of which the caller need not hear."""
        with tempfile.TemporaryDirectory(prefix="multifit-baseline-") as folder:
            self.save(folder)
            aliases = {path: f"run {self.run.id}" for path in (os.path.join(folder, "result.json"), folder)}
            return _calls.run_command(command, data, {**keywords, "baseline": folder}, kinds, aliases)

    @property
    def warnings(self) -> list[str]:
        """What to know before relying on the result. Each was also a MultiFitWarning."""
        return list(self._fields["warnings"])

    @functools.cached_property
    def alerts(self) -> Any:
        """What changed since the baseline, a row for each cause."""
        return table_of_records(self._fields.get("alerts", []), _ALERT_COLUMNS)

    @property
    def html(self) -> str:
        """The report, as one page that works offline."""
        return self._text_of("report.html")

    @functools.cached_property
    def tables(self) -> Any:
        """Every tested table that `keep_tables` kept, with the columns of tables.parquet."""
        return self.table("tables") if self._named("tables.parquet") else table_of_records([])

    def table(self, name: str) -> Any:
        """A whole table of the output folder, such as "samples" or "pooled", of which the JSON may list only the first rows."""
        if not isinstance(name, str):
            raise InputError(f"table takes the name of a table, not {a_type(name)}.")
        parts = self._named(f"{name}.parquet")
        if not parts:
            names = {part.head["name"].partition(".")[0] for part in self._parts if part.head["kind"] == "table"}
            raise InputError(f"This result has no table '{name}'. It has {', '.join(sorted(names))}.")
        return table_of_messages(parts, self._labels)

    def to_dict(self) -> dict[str, Any]:
        """result.json, exactly as the command prints it with --json."""
        return dict(json.loads(self._text_of("result.json")))

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the folder that `--out` would: result.json, report.html and the Parquet tables.

        Nothing is scanned again. The files appear together, and replace only what the same command wrote there before.

        Args:
            folder: A folder of this machine, which is made if need be.
            overwrite: Also replace other files that are in the way. An input is never replaced.
        """
        request = Message({"kind": "save", "folder": path_text(folder), "overwrite": bool(overwrite)})
        _calls.run([request, *self._parts], Host(), False, _in_words_of_save)

    def __repr__(self) -> str:
        return self._summary

    def _repr_html_(self) -> str:
        return _FRAME.format(html.escape(self.html.replace("<head>", "<head>" + _BASE, 1)))

    def _named(self, name: str) -> Sequence[Message]:
        return [part for part in self._parts if part.head.get("name") == name]

    def _text_of(self, name: str) -> str:
        return b"".join(part.buffers[0] for part in self._named(name)).decode()


class ScanResult(Result):
    """The outcome of `scan`, for one table or for a cohort. `Result` tells of the fields that are not listed here."""

    @property
    def rejected(self) -> bool:
        """Whether X and Y are dependent, at the level `alpha`. In a cohort: in any sample, by Holm's adjustment."""
        return bool(self._fields["rejected"])

    @property
    def p(self) -> float:
        """The verdict's p-value. Below 5e-324 it is 0, and `log10_p` holds the value."""
        return float(self._fields["p"])

    @property
    def log10_p(self) -> float:
        """The base-10 logarithm of `p`."""
        return float(self._fields["log10_p"])

    @functools.cached_property
    def findings(self) -> Any:
        """The significant tables in words and figures, the strongest first. A cohort's come by sample, named in `group`."""
        return self._of_all_samples("findings", _FINDING_COLUMNS)

    @functools.cached_property
    def pairs(self) -> Any:
        """Each pair of columns that has a significant table. A cohort's come by sample, named in `group`."""
        return self._of_all_samples("pairs", _SCAN_PAIR_COLUMNS)

    def _of_all_samples(self, name: str, columns: Sequence[str]) -> Any:
        if "groups" not in self._fields:
            return table_of_records(self._fields[name], columns)
        records = [{"group": group["key"], **record} for group in self._fields["groups"] for record in group[name]]
        return table_of_records(records, ["group", *columns])


class PairsResult(Result):
    """The outcome of `pairs`. `Result` tells of the fields that are not listed here."""

    @functools.cached_property
    def pairs(self) -> Any:
        """Every tested pair of columns, the strongest first."""
        return table_of_records(self._fields["pairs"], _PAIR_COLUMNS)


class SelectResult(Result):
    """The outcome of `select`. `Result` tells of the fields that are not listed here."""

    @functools.cached_property
    def selected(self) -> Any:
        """Each `column` in the order taken, with its `p`, the `strength` that it adds, and the share `explained` so far."""
        return table_of_records(self._fields["selected"], _CANDIDATE_COLUMNS)

    @functools.cached_property
    def others(self) -> Any:
        """Every other column that was tried, with its `verdict`."""
        return table_of_records(self._fields["others"], _CANDIDATE_COLUMNS)


class DriftResult(Result):
    """The outcome of `drift`. `Result` tells of the fields that are not listed here."""

    @classmethod
    def _of_sides(cls, before: Any, after: Any, keywords: Mapping[str, Any], kinds: Mapping[str, str]) -> DriftResult:
        with tempfile.TemporaryDirectory(prefix="multifit-drift-") as folder:
            def stored(side: Any) -> Any:
                if not isinstance(side, Result):
                    return side
                path = os.path.join(folder, f"run {side.run.id}")
                side.save(path)
                return path

            sides = Sides(stored(before), stored(after))
            return cls._of_delivery(_calls.run_command("drift", sides, keywords, kinds, {folder + os.sep: ""}))

    @property
    def drifted(self) -> bool:
        """Whether there is any alert."""
        return bool(self._fields["drifted"])

    @functools.cached_property
    def columns(self) -> Any:
        """Each column by its largest change: those that drifted first, the farthest first."""
        return table_of_records(self._fields["columns"], ("column", "kind", *_DRIFT_COLUMNS))

    @functools.cached_property
    def pairs(self) -> Any:
        """Each pair by the change in its dependence, in the same order."""
        figures = ("odds_ratio_before", "odds_ratio_after", "p_adjusted", "log10_p_adjusted")
        return table_of_records(self._fields["pairs"], ("x", "y", *_DRIFT_COLUMNS, *figures))
