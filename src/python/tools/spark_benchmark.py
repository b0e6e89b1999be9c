"""Times the distributed plan on PySpark, beside Spark's own statistics of the same columns and the in-process engine.

    python spark_benchmark.py FOLDER [WORKLOAD ...] [--scale 0.1] [--kernel sql] [--master spark://HOST:7077]

It needs PySpark, pyarrow, pandas and the multifit package. It writes 2.7 GB of Parquet to FOLDER, which later runs reuse, and
fails unless Spark's answer is the in-process one.
"""

from __future__ import annotations

import argparse
import os
import re
import statistics
import tempfile
import time
from typing import Any, Callable, NamedTuple

from pyspark.ml.feature import VectorAssembler
from pyspark.ml.stat import Correlation
from pyspark.sql import SparkSession

import multifit

FILES = 4
WARM_UP_SCALE = 0.002
SAMPLE_ROWS = 10_000


class Workload(NamedTuple):
    title: str
    rows: int
    columns: dict[str, str]
    keywords: dict[str, Any]

    @property
    def values(self) -> list[str]:
        return [name for name in self.columns if name != self.keywords.get("by")]

    def run(self, data: Any, **more: Any) -> Any:
        if self.keywords:
            return multifit.scan(data, quiet=True, **self.keywords, **more)
        return multifit.pairs(data, quiet=True, **more)


SIDES = {"x": ["x1", "x2"], "y": ["y1", "y2"]}
NOISE = {"x1": "randn(1000)", "x2": "randn(2000)", "y1": "randn(3000)", "y2": "randn(4000)"}

# Calls with one seed give one sequence, so each ten columns share a factor. A partition adds its number to the seed.
IN_TENS = {f"c{i}": f"0.6 * randn({100_000 + 1000 * (i // 10)}) + 0.8 * randn({1000 * i})" for i in range(50)}
TREND = {**NOISE, "x2": "rand(2000)", "y2": "rand(2000) + 0.45 * randn(4000)"}
COHORT = {"sample": f"CAST(id DIV {SAMPLE_ROWS} AS INT)", **NOISE}
WORKLOADS = {
    "pairs": Workload("`pairs` of 50 columns", 2_000_000, IN_TENS, {}),
    "cohort": Workload(f"samples of {SAMPLE_ROWS:,} rows, 2×2", 10_000_000, COHORT, {**SIDES, "by": "sample"}),
    "trend": Workload("2×2, a linear trend", 10_000_000, TREND, SIDES),
    "null": Workload("2×2, independent", 40_000_000, NOISE, SIDES),
}


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def table_of(spark: Any, folder: str, name: str, rows: int) -> str:
    path = os.path.join(os.path.abspath(folder), f"{name}-{rows}")
    if not os.path.exists(os.path.join(path, "_SUCCESS")):
        columns = [f"{sql} AS {column}" for column, sql in WORKLOADS[name].columns.items()]
        spark.range(0, rows, 1, FILES).selectExpr(*columns).write.parquet(path, compression="snappy")
    return path


def medians(frame: Any, columns: list[str]) -> Any:
    return frame.selectExpr(*(f"percentile_approx({column}, 0.5)" for column in columns)).collect()


def pearson(frame: Any, columns: list[str]) -> Any:
    return Correlation.corr(VectorAssembler(inputCols=columns, outputCol="all").transform(frame), "all").collect()


def answer_of(result: Any) -> dict[str, Any]:
    return {key: value for key, value in result.to_dict().items() if key != "run"}


class Times(NamedTuple):
    ours: float
    medians: float
    in_process: float


def measure(spark: Any, options: argparse.Namespace, workload: Workload, path: str, show_passes: bool) -> tuple[str, Times]:
    """The kernel that was taken, and one time of each."""
    frame = spark.read.parquet(path)
    with tempfile.TemporaryDirectory() as scratch:
        log = os.path.join(scratch, "log.sql")
        ours, result = timed(lambda: workload.run(frame, plan="distributed", kernel=options.kernel, log_sql=log))
        with open(log, encoding="utf-8") as file:
            passes = re.findall(r"/\* multifit (pass [^*]+) \*/.*?^-- [^\n]* in ([\d.]+) s$", file.read(), re.M | re.S)
    in_process, expected = timed(lambda: workload.run(path))
    if answer_of(result) != answer_of(expected):
        raise SystemExit(f"{workload.title}: Spark's answer is not the in-process one.")
    if show_passes:
        print(*(f"{seconds:>9} s  {label}" for label, seconds in passes), sep="\n")
    by_medians, _ = timed(lambda: medians(frame, workload.values))
    return result.run.kernel, Times(ours, by_medians, in_process)


def row_of(spark: Any, options: argparse.Namespace, name: str) -> str:
    workload = WORKLOADS[name]
    few, rows = (round(workload.rows * scale) for scale in (WARM_UP_SCALE, options.scale))
    small, path = (table_of(spark, options.folder, name, count) for count in (few, rows))

    # A small run first, so that neither side pays for loading the JVM's code.
    measure(spark, options, workload, small, show_passes=False)
    kernels, runs = zip(*(measure(spark, options, workload, path, options.passes) for _ in range(options.repeats)))
    ours, by_medians, in_process = (f"{statistics.median(each):.1f} s" for each in zip(*runs))
    ratios = ", ".join(f"{run.ours / run.medians:.2f}" for run in runs)
    by_pearson = ""
    if not options.no_pearson:
        pearson(spark.read.parquet(small), workload.values)
        by_pearson = f"{timed(lambda: pearson(spark.read.parquet(path), workload.values))[0]:.1f} s"
    return f"| {rows:,} rows, {workload.title} | {kernels[0]} | {ours} | {by_medians} | {ratios} | {by_pearson} | {in_process} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", help="where the tables are kept, which the executors must see too")
    parser.add_argument("workloads", nargs="*", metavar="workload", help=f"of {', '.join(WORKLOADS)}; by default all")
    parser.add_argument("--scale", type=float, default=1, help="this share of the rows")
    parser.add_argument("--kernel", default="auto", choices=["auto", "native", "sql"])
    parser.add_argument("--master", default="local[2]")
    parser.add_argument("--repeats", type=int, default=1, help="give the median time of so many runs, and each one's ratio")
    parser.add_argument("--passes", action="store_true", help="also print the time of each pass")
    parser.add_argument("--no-pearson", action="store_true", help="leave out Spark's Pearson matrix")
    options = parser.parse_args()
    if unknown := set(options.workloads) - set(WORKLOADS):
        parser.error(f"there is no workload {', '.join(unknown)}")

    spark = SparkSession.builder.master(options.master).config("spark.ui.showConsoleProgress", "false").getOrCreate()
    print(f"Spark {spark.version}, {options.master}\n")
    print("| work | kernel | ours | Spark's medians | ratio | its Pearson matrix | in process |")
    print("|---|---|---:|---:|---:|---:|---:|")
    for name in options.workloads or WORKLOADS:
        print(row_of(spark, options, name), flush=True)
    spark.stop()


if __name__ == "__main__":
    main()
