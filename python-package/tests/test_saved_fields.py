import pickle

import igraph
import numpy as np
import pandas as pd
import pytest
from baberuth import BaberuthError, NullSampler, null_test

FRAME = pd.DataFrame(np.random.default_rng(1).poisson(1, (6, 5)), list("pqrstu"), list("abcde"))


def edited(sampler, path, value):
    state = pickle.loads(pickle.dumps(sampler.__getstate__()))
    holder = state
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    restored = NullSampler.__new__(NullSampler)
    restored.__setstate__(state)
    return pickle.loads(pickle.dumps(restored))


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["seed"], 2),
        (["fixed_count"], 2),
        (["strata"], np.zeros(6, np.int32)),
        (["_output"], "sparse"),
        (["_form", "rows"], 7),
        (["_form", "cols"], 4),
        (["_form", "presences"], 1),
        (["_form", "has_values"], False),
        (["_form", "dtype"], np.dtype(bool)),
        (["_form", "missing"], bytes(8)),
        (["_likeness", "rows"], ["u"]),
        (["_likeness", "column_types"], [int]),
        (["_source"], NullSampler(FRAME.T > 0, seed=1).__getstate__()["_source"]),
    ],
    ids=lambda value: "-".join(map(str, value)) if isinstance(value, list) else "",
)
def test_a_pickle_whose_fields_were_changed_is_refused(path, value):
    sampler = NullSampler(FRAME, output="list", model="rows", abundances=True, seed=1)
    assert edited(sampler, ["seed"], 1)[0].equals(sampler[0])
    for use in (lambda s: s[:3], lambda s: next(iter(s)), lambda s: s.plot(), lambda s: null_test(s, len, 9)):
        with pytest.raises(BaberuthError, match="changed or damaged"):
            use(edited(sampler, path, value))


def test_a_graph_with_other_vertices_is_refused():
    sampler = NullSampler(igraph.Graph.Ring(6), output="list", seed=1)
    with pytest.raises(BaberuthError, match="changed or damaged"):
        edited(sampler, ["_likeness", "outline", "rows"], np.arange(5))[0]
