"""Prints the version of pandas and the seconds of its Spearman matrix, given a file of doubles by column and the columns."""

import sys
import time

import numpy
import pandas

frame = pandas.DataFrame(numpy.fromfile(sys.argv[1]).reshape(int(sys.argv[2]), -1).T)
start = time.perf_counter()
frame.corr(method="spearman")
print(pandas.__version__, time.perf_counter() - start)
