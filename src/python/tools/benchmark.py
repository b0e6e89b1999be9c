"""Times a whole call on a large pandas frame, beside pandas' own medians of it. It needs pandas and the installed package."""

import statistics
import time
from typing import Callable

import numpy
import pandas

import multifit

ROWS = 10_000_000
RUNS = 5


def seconds_of(work: Callable[[], object]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


if __name__ == "__main__":
    frame = pandas.DataFrame(numpy.random.default_rng(1).normal(size=(ROWS, 4)), columns=["a", "b", "c", "d"])
    scan = seconds_of(lambda: multifit.scan(frame, x=["a", "b"], y=["c", "d"], quiet=True))
    medians = seconds_of(frame.median)
    print(f"{ROWS:,} independent rows × 4")
    print(f"multifit.scan {scan:.2f} s, DataFrame.median {medians:.2f} s, ratio {scan / medians:.2f}")
