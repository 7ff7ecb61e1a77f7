"""Times calls from Python beside the same work in Java, by turns in one JVM. Each time is the least of its repeats.

Usage: overhead.py FOLDER, for a sequence whose steps differ only in their vectors, such as mpc-masses.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import jpype
import numpy as np

import qpblu

CALLS = 2000


def least(seconds: float, *timers: Callable[[], float]) -> list[float]:
    rounds = []
    end = time.perf_counter() + seconds
    while time.perf_counter() < end:
        rounds.append([timer() for timer in timers])
    return [min(times) for times in zip(*rounds, strict=True)]


def hot(baseline: Any, steps: list[qpblu.Problem]) -> None:
    vectors = [(step.linear, step.lower, step.upper, step.row_lower, step.row_upper) for step in steps[1:]]

    def from_python() -> float:
        with qpblu.Solver(steps[0]) as solver:
            solver.solve()
            start = time.perf_counter()
            for linear, lower, upper, row_lower, row_upper in vectors:
                solver.update(linear=linear, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)
                assert solver.solve().status.is_optimum
            return time.perf_counter() - start

    java_steps = jpype.JClass("java.util.ArrayList")([step._java for step in steps])
    python, java = (1e6 * t / len(vectors) for t in least(20, from_python, lambda: baseline.resolve(java_steps)))
    print(f"hot re-solve: Python {python:.0f} us, Java {java:.0f} us, ratio {python / java:.2f}")


def tiny(baseline: Any) -> None:
    random = np.random.default_rng(1)
    root = random.normal(size=(5, 5))
    ones = np.ones(5)
    data: Any = (root.T @ root + np.eye(5), random.normal(size=5), root[:3], ones[:3], ones, ones[:1], -ones, ones)
    problem = qpblu.Problem.from_qp(*data)

    def from_python() -> float:
        start = time.perf_counter()
        for _ in range(CALLS):
            assert qpblu.solve_qp(*data) is not None
        return time.perf_counter() - start

    python, java = (1e6 * t / CALLS for t in least(8, from_python, lambda: baseline.solve(problem._java, CALLS)))
    print(
        f"solve_qp with 5 variables and 8 arrays: Python {python:.1f} us, Java {java:.1f} us, {python - java:.1f} more"
    )


def main(folder: str) -> None:
    steps = qpblu.read_sequence(folder)
    with tempfile.TemporaryDirectory() as classes:
        jars = Path(qpblu.__file__).with_name("jars") / "*"
        subprocess.run(["javac", "-cp", jars, "-d", classes, Path(__file__).with_name("Baseline.java")], check=True)
        jpype.addClassPath(classes)
        baseline = jpype.JClass("Baseline")
        hot(baseline, steps)
        tiny(baseline)


if __name__ == "__main__":
    main(*sys.argv[1:])
