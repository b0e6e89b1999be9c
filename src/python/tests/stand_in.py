"""Test doubles of a PySpark session and its frames, over the DuckDB stand-in. They have only the calls that are required."""

import json
import subprocess
import threading
from types import SimpleNamespace

TYPE_NAMES = {bool: "boolean", int: "bigint", float: "double", str: "string"}


class StandIn:
    def __init__(self, program):
        self._process = subprocess.Popen([program, "--lines"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self._one_at_a_time = threading.Lock()

    def run(self, sql):
        with self._one_at_a_time:
            print(json.dumps(sql), file=self._process.stdin, flush=True)
            answer = json.loads(self._process.stdout.readline())
        if "error" in answer:
            raise RuntimeError(f"An error occurred while calling o42.sql.\n: {answer['error']}\n\tat org.apache.spark.Nowhere")
        return [tuple(float(cell[0]) if isinstance(cell, list) else cell for cell in row) for row in answer["rows"]]

    def close(self):
        self._process.communicate()


class Session:
    """`meddle(sql, rows)` sees each result, and gives the rows that the package gets."""

    def __init__(self, stand_in, connect=False, meddle=lambda sql, rows: rows):
        self.statements = []
        self.views = set()
        self.settings = {"spark.sql.execution.arrow.pyspark.enabled": "false"}
        self.cancelled = threading.Event()
        self.catalog = SimpleNamespace(dropTempView=lambda name: self.run(f"DROP VIEW IF EXISTS {name}"))
        self.conf = SimpleNamespace(get=self.settings.__getitem__, set=self.settings.__setitem__)
        self.meddle = meddle
        self._stand_in = stand_in
        self._connect = connect
        self._thread = threading.local()
        self._hanging_tag = None

    @property
    def sparkContext(self):
        if self._connect:
            raise NotImplementedError("sparkContext is not supported in Spark Connect.")
        return SimpleNamespace(setJobGroup=lambda tag, text, interrupt: self.addTag(tag), cancelJobGroup=self.interruptTag)

    def addTag(self, tag):
        self._thread.tag = tag

    def interruptTag(self, tag):
        if tag == self._hanging_tag:
            self.cancelled.set()

    def hang(self):
        """Acts out a statement that runs until it is cancelled."""
        self._hanging_tag = self._thread.tag
        self.cancelled.wait(30)
        raise RuntimeError("Job 7 cancelled part of cancelled job group")

    def sql(self, text):
        return Frame(self, text)

    def run(self, sql):
        self.statements.append(sql)
        rows = self._stand_in.run(sql)
        words = sql.split()
        if sql.startswith("CREATE OR REPLACE TEMPORARY VIEW"):
            self.views.add(words[5])
        if sql.startswith("DROP VIEW"):
            self.views.discard(words[4])
        return self.meddle(sql, rows)

    def frame_of(self, names, rows):
        """A frame of doubles and text."""
        def literal(cell):
            return f"'{cell}'" if isinstance(cell, str) else f"CAST({'NULL' if cell is None else format(cell, '.17E')} AS DOUBLE)"

        values = ", ".join(f"({', '.join(map(literal, row))})" for row in rows)
        places = ", ".join(f"c{place}" for place in range(len(names)))
        return Frame(self, f"SELECT * FROM (VALUES {values}) AS given({places})", names, rows)


class Frame:
    def __init__(self, session, query, names=None, rows=None):
        self._session, self._query, self._names, self._rows = session, query, names, rows

    @property
    def sparkSession(self):
        return self._session

    @property
    def dtypes(self):
        columns = list(zip(*self._rows))
        types = [next((TYPE_NAMES[type(cell)] for cell in column if cell is not None), "string") for column in columns]
        return list(zip(self._names or [""] * len(types), types))

    def toDF(self, *names):
        renamed = ", ".join(f"c{place} AS `{name}`" for place, name in enumerate(names))
        return Frame(self._session, f"SELECT {renamed} FROM ({self._query}) AS frame", names, self._rows)

    def createOrReplaceTempView(self, name):
        self._session.run(f"CREATE OR REPLACE TEMPORARY VIEW {name} AS {self._query}")

    def collect(self):
        self._rows = self._session.run(self._query)
        return self._rows

    def toPandas(self):
        import pandas

        assert self._session.settings["spark.sql.execution.arrow.pyspark.enabled"] == "true"
        return pandas.DataFrame(self._session.run(self._query))
