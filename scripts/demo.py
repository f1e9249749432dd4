"""Randomizes the matrix that the R demo wrote. One seed gives the same nulls here."""

import sys

import baberuth
import pandas as pd

sipoo = pd.read_csv(sys.argv[1], index_col=0)

print("\n== Python ==")
nulls = baberuth.babe_ruth(sipoo, n=1000, seed=1)
print(pd.DataFrame(nulls[0], sipoo.index, sipoo.columns).iloc[13:18, :6])
same = [(nulls.sum(axis + 1) == sipoo.to_numpy().sum(axis)).all() for axis in (0, 1)]
print("All keep the totals:", all(same), "\n")
print(baberuth.null_test(sipoo, ["c_score", "nodf"], seed=1))
