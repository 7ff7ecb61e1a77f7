import itertools

import numpy as np
import pytest
from support import assert_optimal, random_data

import qpblu
from qpblu import Problem


def test_answers_are_in_order_with_the_same_bits_on_any_threads():
    data = [random_data(seed, n=6 + seed % 3) for seed in range(300)]
    alone = qpblu.solve_batch(data, threads=1)
    together = qpblu.solve_batch([Problem(**each) for each in data], threads=3)
    for each, one, other in zip(data, alone, together, strict=True):
        assert_optimal(each, one)
        np.testing.assert_array_equal(np.r_[one.x, one.y], np.r_[other.x, other.y])
    assert sum("analysis" in solution.reused for solution in alone) > 100


def test_a_bad_input_fails_alone(tmp_path):
    good = random_data(1)
    qpblu.write(Problem(**good), tmp_path / "good.qps")
    (tmp_path / "bad.qps").write_text("NAME\nROWS\n Q first\n")
    inputs = [good | {"lower": 2}, tmp_path / "good.qps", str(tmp_path / "bad.qps"), None, tmp_path / "absent", good]
    results = qpblu.solve_batch(inputs)
    kinds = [ValueError, qpblu.Solution, qpblu.FileFormatError, TypeError, FileNotFoundError, qpblu.Solution]
    assert [type(result) for result in results] == kinds
    assert_optimal(good, results[1])
    assert qpblu.solve_batch([]) == []


def test_an_endless_stream_is_read_a_bounded_way_ahead():
    base = Problem(hessian=[[1]])
    counter = itertools.count()
    results = qpblu.solve_stream(base.replace(linear=-k) for k in counter)
    assert [result.x[0] for result in itertools.islice(results, 9000)] == list(range(9000))
    assert next(counter) <= 9000 + 4096


def test_a_failing_iterator_is_answered_up_to_its_failure():
    results = qpblu.solve_stream({"hessian": [[1]], "linear": 1 / k} for k in (2, 1, 0))
    assert [next(results).x[0], next(results).x[0]] == [-0.5, -1]
    with pytest.raises(ZeroDivisionError):
        next(results)


def test_bad_arguments_are_refused_at_once():
    with pytest.raises(ValueError, match="at least 1"):
        qpblu.solve_stream([], threads=0)
    with pytest.raises(TypeError, match="many problems"):
        qpblu.solve_stream("file.qps")
