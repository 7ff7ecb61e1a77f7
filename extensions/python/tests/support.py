import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import qpblu

ROOT = Path(__file__).parents[3]


def random_data(seed, n=8, m=5):
    """A feasible, strictly convex problem in dense arrays. Its first row is an equality."""
    random = np.random.default_rng(seed)
    root = random.normal(size=(n, n))
    rows = random.normal(size=(m, n))
    inside = rows @ random.uniform(-0.5, 0.5, n)
    room = np.r_[0, random.random(m - 1)]
    return {
        "hessian": root.T @ root + np.eye(n),
        "linear": 10 * random.normal(size=n),
        "row_matrix": rows,
        "row_lower": inside - room,
        "row_upper": inside + room,
        "lower": -np.ones(n),
        "upper": np.ones(n),
    }


def assert_optimal(data, solution):
    """The optimality conditions, from the arrays alone."""
    assert solution.status == qpblu.Status.OPTIMAL
    x, y, z = solution.x, solution.y, solution.z
    np.testing.assert_allclose(data["hessian"] @ x + data["linear"], data["row_matrix"].T @ y + z, atol=1e-8)
    assert solution.objective == pytest.approx(x @ data["hessian"] @ x / 2 + data["linear"] @ x)
    for value, low, high, multiplier in (
        (x, data["lower"], data["upper"], z),
        (data["row_matrix"] @ x, data["row_lower"], data["row_upper"], y),
    ):
        assert np.all((low - 1e-9 <= value) & (value <= high + 1e-9))
        assert np.all(np.abs(np.where(multiplier > 0, value - low, high - value) * multiplier) < 1e-7)


def run_python(code, **environment):
    """Runs code in a new process, which must end well and in silence, and returns what it printed."""
    done = subprocess.run(
        [sys.executable, "-c", code], env=os.environ | environment, capture_output=True, text=True, timeout=300
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout
