"""Needs polars. The GitHub workflow installs it."""

import datetime
import decimal

import pytest

import multifit

polars = pytest.importorskip("polars")

NOON = datetime.datetime(2026, 3, 8, 12)
UTC_NOON = NOON.replace(tzinfo=datetime.timezone.utc)


def column(value_of):
    return [None if step == 5 else value_of(step) for step in range(120)]


@pytest.mark.parametrize("values, dtype", [
    (column(float), polars.Float32),
    (column(int), polars.Int8),
    (column(lambda step: 2 ** 63 + step), polars.UInt64),
    (column(lambda step: step > 60), polars.Boolean),
    (column(lambda step: decimal.Decimal(step) / 100), polars.Decimal(10, 2)),
    (column(lambda step: NOON.date() + datetime.timedelta(step)), polars.Date),
    (column(lambda step: NOON + datetime.timedelta(seconds=step)), polars.Datetime("ns")),
    (column(lambda step: UTC_NOON + datetime.timedelta(seconds=step)), polars.Datetime("ms", "UTC")),
    (column(lambda step: datetime.time(9, *divmod(step, 60))), polars.Time),
    (column(lambda step: datetime.timedelta(minutes=step)), polars.Duration("us")),
])
def test_a_column_is_read_as_its_list_is(values, dtype):
    rows = list(range(120))
    frame = polars.DataFrame([polars.Series("a", values, dtype), polars.Series("b", rows)])

    result = multifit.scan(frame, x="a", y="b")

    assert result.rejected and result.rows_dropped == 1
    assert result.to_dict()["findings"] == multifit.scan({"a": values, "b": rows}, x="a", y="b").to_dict()["findings"]


@pytest.mark.parametrize("dtype, upper_half", [(polars.Enum(["small", "big"]), "big"), (polars.Categorical, "small")])
def test_categories_keep_their_order(dtype, upper_half):
    sizes = polars.Series("a", column(lambda step: "big" if step > 60 else "small"), dtype)

    result = multifit.scan(polars.DataFrame([sizes, polars.Series("b", range(120))]), x="a", y="b")

    assert upper_half in result.to_dict()["findings"][0]["xCut"]["text"]
