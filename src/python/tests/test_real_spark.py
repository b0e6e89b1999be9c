"""Needs PySpark and Java, and the program at MULTIFIT_PROGRAM. CI runs it on a classic session and a Connect one."""

import datetime
import random

import pytest

import multifit

pytest.importorskip("pyspark")

SCHEMA = "load double, `heat, inner` double, vibration double, cycles bigint, worn boolean, day date, site string"
NAMES = ["load", "heat, inner", "vibration", "cycles", "worn", "day", "site"]
SCAN = {"x": ["load", "heat, inner", "day"], "y": ["vibration", "cycles", "worn"], "by": "site", "max_resolution": 2}
PLANS = ["distributed", "driver"]


@pytest.fixture(scope="module")
def rows():
    draw = random.Random(16)

    def row():
        load, heat = draw.random(), draw.choice([None, float("nan"), *[round(draw.gauss(60, 5), 1)] * 30])
        day = datetime.date(2026, 1, 1) + datetime.timedelta(draw.randrange(90))
        site = draw.choice(["north", "süd", "${it's}"])
        return load, heat, load + draw.gauss(0, 0.3), draw.randrange(50), draw.random() < load, day, site

    return [row() for _ in range(3000)]


@pytest.fixture(scope="module")
def frame(spark, rows):
    return spark.createDataFrame(rows, SCHEMA)


@pytest.fixture(scope="module")
def in_memory(rows):
    return dict(zip(NAMES, zip(*rows)))


def answer_of(result):
    return {key: value for key, value in result.items() if key != "run"}


@pytest.mark.parametrize("plan", PLANS)
def test_scan_agrees_with_the_in_process_one(spark, frame, in_memory, plan):
    result = multifit.scan(frame, plan=plan, **SCAN)

    assert result.rejected and result.run.plan == plan
    assert answer_of(result.to_dict()) == answer_of(multifit.scan(in_memory, **SCAN).to_dict())
    assert spark.sql("SHOW VIEWS").collect() == []


@pytest.mark.parametrize("plan", PLANS)
def test_pairs_agrees_with_the_in_process_one(frame, in_memory, plan):
    result = multifit.pairs(frame, plan=plan)

    assert len(result.pairs) >= 21 and result.run.plan == plan
    assert result.to_dict()["pairs"] == multifit.pairs(in_memory).to_dict()["pairs"]


def test_a_wide_table_is_counted_in_plain_sql(spark, tmp_path):
    columns = [f"IF(rand({i}) < 0.05, NULL, id % {2 + i} + randn({100 + i})) AS c{i}" for i in range(12)]
    path = str(tmp_path / "wide")
    spark.range(0, 2000, 1, 2).selectExpr(*columns).write.parquet(path)

    result = multifit.pairs(spark.read.parquet(path), plan="distributed", kernel="sql", no_points=True)

    assert (result.run.plan, result.run.kernel) == ("distributed", "sql")
    assert result.to_dict()["pairs"] == multifit.pairs(path, no_points=True).to_dict()["pairs"]


def test_pairs_given_a_column_tests_the_same_draw_as_in_process(frame, in_memory):
    keywords = {"columns": ["vibration", "worn", "cycles"], "given": "load", "max_rows": 1000}
    result = multifit.pairs(frame, plan="distributed", **keywords)

    assert not result.exact and result.run.plan == "distributed" and result.pairs.vanished.any()
    assert result.to_dict()["pairs"] == multifit.pairs(in_memory, **keywords).to_dict()["pairs"]


def test_a_cached_frame_stays_cached(frame):
    cached = frame.select("load", "vibration").cache()
    cached.count()

    multifit.scan(cached, x="load", y="vibration")

    assert cached.storageLevel.useMemory


def test_a_failure_of_the_frame_is_an_engine_error(frame):
    failing = frame.selectExpr("load", "IF(load > 0.5, CAST(raise_error('worn out') AS DOUBLE), vibration) AS vibration")

    with pytest.raises(multifit.EngineError, match="worn out"):
        multifit.scan(failing, x="load", y="vibration")
