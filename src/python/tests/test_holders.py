"""A table gives the same answer whatever holds it. A library that is not installed skips its cases."""

import datetime
import decimal
import importlib

import numpy
import pandas
import pytest

import multifit
from multifit import _frames, _wording

GRADES = ["low", "mid", "high", "top"]


@pytest.fixture(scope="module")
def frame(columns):
    return pandas.DataFrame(columns)


@pytest.fixture(scope="module")
def expected(frame):
    return multifit.pairs(frame, quiet=True)


def figures(result):
    return result.rows, list(result.pairs.strength), list(result.pairs.log10_p)


def values_of(data):
    """Each column's type and values, as they would cross to the program."""
    held = _frames.frame_of(data)
    places = list(range(len(held.labels)))
    rows = held._rows or held.answer({"kind": "collect", "columns": places}).head["rows"]
    return [(column.type, column.categories, column.read(0, rows).to_list()) for column in held._columns]


class Stream:
    def __init__(self, table):
        self._table = table

    def __arrow_c_stream__(self, requested_schema=None):
        return self._table.__arrow_c_stream__(requested_schema)


@pytest.mark.parametrize("library, hold", [
    ("numpy", lambda _, frame: frame.to_numpy()),
    ("numpy", lambda _, frame: numpy.ascontiguousarray(frame)),
    ("numpy", lambda _, frame: frame.to_records(index=False)),
    ("pyarrow", lambda arrow, frame: arrow.Table.from_pandas(frame.set_index(frame.c.to_numpy()))),
    ("pyarrow", lambda arrow, frame: arrow.concat_tables([arrow.table(frame.to_dict("list")).slice(at, 200) for at in (0, 200)])),
    ("pyarrow", lambda arrow, frame: Stream(arrow.table(frame.to_dict("list")))),
    ("polars", lambda polars, frame: polars.LazyFrame(frame.to_dict("list"))),
    ("duckdb", lambda duckdb, frame: duckdb.from_df(frame)),
])
def test_each_holder_gives_the_same_columns(frame, library, hold):
    assert values_of(hold(pytest.importorskip(library), frame)) == values_of(frame)


@pytest.mark.parametrize("values", [
    [1, None, 3], [True, None, False], [decimal.Decimal("1.25"), None], [datetime.date(1500, 3, 3), None], ["b", None, "a"],
    [datetime.datetime(2026, 3, 8, 12), None], [datetime.time(9, 1, 1), None], [datetime.timedelta(minutes=61), None]])
def test_an_arrow_column_is_read_as_its_list_is(values):
    def read(column):
        block = _frames.frame_of({"a": column})._columns[0].read(0, len(values))
        return [each if block.encoding == "labels" and isinstance(values[0], str) or each is None
                else decimal.Decimal(each).scaleb(-block.scale) for each in block.to_list()]

    assert read(pytest.importorskip("pyarrow").array([values[0], *values]).slice(1)) == read(values)


def test_ordered_categories_keep_their_order_in_arrow():
    arrow = pytest.importorskip("pyarrow")
    twin = pandas.DataFrame({"grade": pandas.Categorical.from_codes([3, -1, 0, 2], GRADES, ordered=True)})
    table = arrow.Table.from_pandas(twin)

    for data in (table, table.to_pandas(types_mapper=pandas.ArrowDtype)):
        assert values_of(data) == [("text", "ordered", ["top", None, "low", "high"])]
        assert _frames.frame_of(data)._columns[0].read(0, 0).labels == GRADES


def test_an_enum_keeps_its_order_in_duckdb():
    relation = pytest.importorskip("duckdb").sql("SELECT 'top'::ENUM('low', 'mid', 'high', 'top') AS grade")

    assert values_of(relation) == [("text", "ordered", ["top"])]
    assert _frames.frame_of(relation)._columns[0].read(0, 0).labels == GRADES


@pytest.mark.parametrize("library, with_failing_column", [
    ("polars", lambda polars, frame: polars.LazyFrame(frame.to_dict("list")).with_columns(
        bad=(polars.col("a").cast(polars.String) + "x").cast(polars.Int8))),
    ("duckdb", lambda duckdb, frame: duckdb.from_df(frame).project("*, (a || 'x')::INT AS bad")),
])
def test_a_query_computes_only_the_needed_columns(frame, library, with_failing_column):
    query = with_failing_column(pytest.importorskip(library), frame)
    if library == "duckdb" and not importlib.util.find_spec("pyarrow"):
        pytest.skip("Without pyarrow a relation is fetched whole.")

    result = multifit.scan(query, x="a", y="b", where="c > 0.5", max_resolution=0)

    assert result.rejected and result.rows == (frame.c > 0.5).sum()


def test_numbers_and_dates_held_as_text_are_read_as_such(frame):
    day = pandas.Timestamp("2026-01-01") + pandas.to_timedelta(frame.b.rank(), "D")
    twin = frame.assign(a=frame.a.where(frame.index != 7), b=day)
    held = twin.assign(a=frame.a.astype(object).where(frame.index != 7, "n/a"), b=day.astype(str), c=frame.c.map(repr))

    assert figures(multifit.pairs(held)) == figures(multifit.pairs(twin))


def test_a_stray_value_or_a_repeated_name_does_not_refuse_the_frame(frame, expected):
    stray = frame.c.astype(object).where(frame.index != 7, "oops")
    held = pandas.concat([frame.set_axis(["a", "b", "a"], axis=1), stray], axis=1)

    with pytest.warns(multifit.MultiFitWarning, match="'a_column_1', 'a_column_3'"):
        result = multifit.pairs(held)

    assert figures(result) == figures(expected)
    assert "add missing='oops'" in result.left_out.reason[0]


def test_a_series_is_the_target_and_the_suggested_call_takes_it_too(frame, expected):
    df, target = frame[["a", "c"]].rename(columns={"a": "a\tb"}), frame.b

    result = multifit.pairs(df, target=target)
    deeper = eval(repr(result).splitlines()[-1])

    assert list(zip(result.pairs.x, result.pairs.y)) == [("a\tb", "b"), ("c", "b")]
    assert result.pairs.log10_p[0] == expected.pairs.log10_p[0]
    assert (deeper.rejected, deeper.x, deeper.y) == (True, ["a\tb"], ["b"])
    assert list(df.columns) == ["a\tb", "c"]


def test_residuals_named_as_a_column_are_not_taken_for_it(frame):
    held = _frames.frame_of(frame)

    assert held.with_labels("target", "column", frame.b) == "b"
    assert held.with_labels("target", "column", frame.b - frame.a.to_numpy()) == "target"
    assert list(held.with_labels("x", "columns", frame.columns[:2])) == ["a", "b"]


def test_a_result_is_a_baseline(frame, expected):
    with pytest.raises(multifit.Alert, match=f"against run {expected.run.id}:\n  shift: "):
        multifit.pairs(frame.assign(b=-frame.b), baseline=expected, fail_on="shift")
    assert multifit.pairs(frame, baseline=expected).baseline.path == f"run {expected.run.id}"


@pytest.mark.parametrize("keywords, message", [
    (lambda frame: {"target": frame.b[::-1]}, "^target and the data frame have different indexes"),
    (lambda frame: {"target": frame.b[:9]}, "^target has 9 rows, and the data frame has 400.$"),
    (lambda frame: {"target": frame}, "^target takes the names of columns, not a DataFrame.$"),
    (lambda frame: {"columns": [(object(), 1)]}, "^columns takes the names of columns, not a tuple.$"),
    (lambda frame: {"where": frame.a > 0}, "^where takes one value, not a Series.$"),
    (lambda frame: {"where": lambda row: True}, "^where takes text or a number, not a function.$"),
    (lambda frame: {"out": object()}, "^out takes text or a number, not an object.$"),
    (lambda frame: {"fail_on": "shift"}, "^`fail_on` needs a `baseline` to compare with.$"),
])
def test_an_error_names_the_keyword_and_pastes_no_object(frame, keywords, message):
    with pytest.raises(multifit.InputError, match=message):
        multifit.pairs(frame, **keywords(frame))


@pytest.mark.parametrize("text, reworded", [
    ("Add --search broad, or raise --max-tables.", "Add search='broad', or raise `max_tables`."),
    ("Use --early-stop or --max-tables 10.", "Use early_stop=True or max_tables=10."),
    ("No column '--search'. See `multifit scan --search`.", "No column '--search'. See `multifit scan --search`."),
])
def test_flags_become_keywords_but_not_in_the_user_s_text(text, reworded):
    assert _wording.in_keywords(text, {"search": "paper|broad", "max_tables": "value", "early_stop": "switch"}) == reworded
