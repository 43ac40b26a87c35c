"""Prints expected.json: invented errors, analysed by least squares and SciPy's distributions."""
import itertools
import json

import numpy as np
from scipy import linalg, stats

SHAPE = (3, 2, 2, 5)  # The last axis is the subject.
random = np.random.default_rng(1)
values = (random.normal(10, 1, SHAPE) + random.normal(0, 2, SHAPE[-1])
          + 0.7 * np.arange(3).reshape(3, 1, 1, 1) * np.arange(2).reshape(2, 1, 1)).round(2)


def columns(term):
    matrix = np.ones((1, 1))
    for axis, levels in enumerate(SHAPE):
        matrix = np.kron(matrix, linalg.helmert(levels).T if axis in term else np.ones((levels, 1)))
    return matrix


def squares(*terms):
    matrix = np.hstack([columns(term) for term in terms])
    fitted = matrix @ linalg.lstsq(matrix, values.ravel())[0]
    return fitted @ fitted, matrix.shape[1]


def tukey(term):
    parts = [part + (3,) for size in range(len(term)) for part in itertools.combinations(term, size + 1)]
    error, degrees = squares(*parts)
    means = values.mean(axis=tuple(axis for axis in range(4) if axis not in term)).ravel()
    scale = np.sqrt(error / degrees / (values.size / means.size))
    return [stats.studentized_range.sf(abs(a - b) / scale, means.size, degrees)
            for a, b in itertools.combinations(means, 2)]


effects = {}
for size in (1, 2, 3):
    for term in itertools.combinations(range(3), size):
        (effect, degrees), (error, error_degrees) = squares(term), squares(term + (3,))
        f = effect / degrees / (error / error_degrees)
        effects["".join("abc"[axis] for axis in term)] = [degrees, error_degrees, f, stats.f.sf(f, degrees, error_degrees)]

print(json.dumps({
    "values": values.ravel().tolist(),
    "effects": effects,
    "paired_t_of_b": stats.ttest_rel(*values.mean(axis=(0, 2))).pvalue,
    "tukey_a": tukey((0,)),
    "tukey_ab": tukey((0, 1)),
    "ranges": [[q, means, degrees, stats.studentized_range.sf(q, means, degrees)]
               for q, means, degrees in [(0.3, 2, 1), (40, 3, 1), (3.88, 3, 10), (6, 16, 135), (4, 32, 500)]],
}))
