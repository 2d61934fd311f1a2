"""The learned map in NumPy, for an image so small that it draws nothing at random.

Arguments: float32 pixels by band, the number of bands, and a table of the training pixels:
each one's number, rising along one line, and its fractions.
Prints the folds' RMSE, and then each pixel's fractions and their standard deviations.
"""

import sys

import numpy as np

pixels = np.fromfile(sys.argv[1], "<f4").reshape(-1, int(sys.argv[2])).astype(float)
table = np.loadtxt(sys.argv[3], delimiter=",", skiprows=1)
rows, truth = table[:, 0].astype(int), table[:, 1:]

roots = np.sqrt(pixels.clip(0) + 0.05 * np.sqrt(np.mean(pixels ** 2)))
values, vectors = np.linalg.eigh(np.cov(roots.T, bias=True))
points = roots @ vectors * values ** -0.25 / np.sqrt(np.sqrt(values).sum())
distances = np.sqrt(3) / 4 * np.linalg.norm(points[:, None] - points[rows], axis=2)
kernel = (1 + distances) * np.exp(-distances)


def predict(known: np.ndarray, penalty: float) -> np.ndarray:
    """Kernel ridge regression in the dual, which every training pixel as a landmark comes to."""
    count = known.sum()
    system = np.ones((count + 1, count + 1))
    system[:-1, :-1] = kernel[rows[known]][:, known] + penalty * np.eye(count)
    system[-1, -1] = 0
    weights = np.linalg.solve(system, np.vstack([truth[known], 0 * truth[0]]))
    scores = kernel[:, known] @ weights[:-1] + weights[-1]
    levels = (np.cumsum(-np.sort(-scores), axis=1) - 1) / np.arange(1, truth.shape[1] + 1)
    return (scores - levels.max(axis=1, keepdims=True)).clip(0)


def held_out(penalty: float) -> np.ndarray:
    folds = np.arange(len(rows)) * 5 // len(rows)
    return np.vstack([predict(folds != fold, penalty)[rows[folds == fold]] for fold in range(5)])


def difficulty(fractions: np.ndarray) -> np.ndarray:
    return 0.1 + np.sqrt((fractions * (1 - fractions)).clip(0))


best = min(10.0 ** np.arange(-5, 2), key=lambda penalty: np.sum((held_out(penalty) - truth) ** 2))
errors = abs(held_out(best) - truth)
ranked = np.sort(errors / difficulty(held_out(best)), axis=0)
quantiles = ranked[int(np.ceil(0.9 * (len(rows) + 1))) - 1]
mapped = predict(np.ones(len(rows), bool), best)
print(np.sqrt(np.mean(errors ** 2)))
np.savetxt(sys.stdout, np.hstack([mapped, quantiles * difficulty(mapped) / 1.6448536]))
