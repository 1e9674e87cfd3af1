"""SciPy's Sobol points with NumPy on the 9-cube. Prints points a second, and the integral."""

import sys
import time

import numpy as np
from scipy.stats import qmc

N = 9
POINTS = 1 << 23


def paper(x: np.ndarray) -> np.ndarray:
    """The sum of j x_j^(j-1), by products in place, which beat np.power."""
    total = np.ones(x.shape[1])
    for j in range(2, N + 1):
        term = j * x[j - 1]
        for _ in range(j - 2):
            term *= x[j - 1]
        total += term
    return total


def sinexp(x: np.ndarray) -> np.ndarray:
    """The sum of sin(x_j) exp(-x_(j+1)), with the indices in a cycle."""
    return np.einsum("ij,ij->j", np.sin(x), np.exp(-np.roll(x, -1, axis=0)))


def run(name: str, block: int) -> tuple[float, float]:
    integrand = {"paper": paper, "sinexp": sinexp}[name]
    sobol = qmc.Sobol(N, scramble=True, seed=1)
    start = time.perf_counter()
    total = 0.0
    for _ in range(POINTS // block):
        total += integrand(np.ascontiguousarray(sobol.random(block).T)).sum()
    return POINTS / (time.perf_counter() - start), total / POINTS


if __name__ == "__main__":
    print(*max(run(sys.argv[1], 1 << bits) for bits in (11, 12, 13, 14, 16)))
