"""Replays the transcripts on the Spark of the installed PySpark, and fails if any statement gives other rows.

    python tests/transcripts/replay.py [NAME ...]
"""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

from pyspark.sql import SparkSession

HERE = Path(__file__).resolve().parent


def applies(name, spark):
    if name == "needs-delta":
        return "Delta" in spark.conf.get("spark.sql.extensions", "")
    return name != "needs-spark-3.4" or not spark.version.startswith("3.3")


def in_order(rows):
    return sorted(json.dumps(list(row)) for row in rows)


def difference(session, statement):
    try:
        rows = session.sql(statement["sql"]).collect()
    except Exception as error:
        return f"failed: {error}"
    actual, expected = in_order(rows), in_order(statement["rows"])
    if "rand(" in statement["sql"] or actual == expected:
        return None
    return f"gave {len(actual)} rows for {len(expected)}, first {actual[:3]} for {expected[:3]}"


def replay(spark, name):
    session = spark.newSession()
    statements = [json.loads(line) for line in (HERE / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()]
    differing = 0
    for number, statement in enumerate(statements, 1):
        if wrong := difference(session, statement):
            differing += 1
            print(f"{name}.jsonl:{number}: {wrong[:600]}")
    print(f"{name}: {len(statements) - differing} of {len(statements)} agree on Spark {spark.version}", flush=True)
    return differing


def main():
    names = sys.argv[1:] or sorted(file.stem for file in HERE.glob("*.jsonl"))
    with tempfile.TemporaryDirectory() as scratch:
        # Some statements write beside the transcripts, and paths are relative to the folder in which Spark starts.
        shutil.copytree(HERE / "data", f"{scratch}/transcripts/data")
        shutil.copytree(HERE.parent / "data" / "spark", f"{scratch}/data/spark")
        os.chdir(f"{scratch}/transcripts")
        builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
        builder = builder.config("spark.ui.showConsoleProgress", "false")
        spark = builder.config("spark.sql.shuffle.partitions", "2").getOrCreate()
        spark.sparkContext.setLogLevel("ERROR")
        differing = sum(replay(spark, name) for name in names if applies(name, spark))
        spark.stop()
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
