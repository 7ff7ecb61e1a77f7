import pickle
import re

import jpype
import numpy as np
import pytest
import scipy.sparse as sp
from support import ROOT, assert_optimal, random_data

import qpblu
from qpblu import Problem, Status

P = np.array([[4.0, 1], [1, 2]])
Q = np.array([1.0, 1])


def unsorted_with_duplicates(dense):
    half = sp.coo_array(dense / 2)
    order = np.argsort(np.tile(half.col, 2), kind="stable")
    starts = 2 * sp.csc_array(dense).indptr.astype(np.int64)
    return sp.csc_array((np.tile(half.data, 2)[order], np.tile(half.row, 2)[order], starts), shape=dense.shape)


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        np.asfortranarray,
        np.ndarray.tolist,
        lambda a: np.repeat(a, 2, axis=1)[:, ::2],
        lambda a: a.astype(">f8"),
        sp.csc_matrix,
        sp.csr_array,
        sp.coo_array,
        sp.lil_array,
        unsorted_with_duplicates,
    ],
)
def test_every_form_of_a_matrix_gives_the_same_optimum(form):
    data = random_data(1)
    solution = qpblu.solve(Problem(**data | {name: form(data[name]) for name in ("hessian", "row_matrix")}))
    assert_optimal(data, solution)


def test_solve_qp_takes_the_arguments_of_qpsolvers():
    # On x0 + x1 = 1 the objective is 2 x0^2 - x0 + 2.
    np.testing.assert_allclose(qpblu.solve_qp(P, Q, -np.eye(2), np.zeros(2), np.ones(2), np.ones(1)), [0.25, 0.75])
    np.testing.assert_allclose(qpblu.solve_qp(P, Q, G=[0, 1], h=0.7, A=sp.csr_array([[1, 1]]), b=1), [0.3, 0.7])
    np.testing.assert_allclose(qpblu.solve_qp(P.astype(int), Q[:, None], lb=0.5, solver="qpblu"), [0.5, 0.5])
    np.testing.assert_allclose(qpblu.solve_qp(None, -Q, ub=[2, 3], G=np.zeros((0, 2)), h=[]), [2, 3])
    assert qpblu.solve_qp(P, Q, G=[1, 1], h=-1, lb=0) is None
    assert qpblu.solve_qp(None, Q) is None


@pytest.mark.parametrize("start", [-1.0, 1.0])
def test_initvals_choose_among_local_optima(start, capsys):
    assert qpblu.solve_qp([[-1]], [0], lb=-1, ub=1, initvals=[start], verbose=True) == [start]
    assert "local-optimum" in capsys.readouterr().out


def test_certificates():
    infeasible = qpblu.solve(Problem(row_matrix=[1, 1], row_lower=3, upper=1))
    assert infeasible.status == "infeasible"
    assert infeasible.y[0] > 0
    assert infeasible.ray.size == 0
    unbounded = qpblu.solve(Problem(hessian=np.diag([1, 0]), linear=[0, -1], lower=0))
    assert unbounded.status == Status.UNBOUNDED
    np.testing.assert_array_equal(np.sign(unbounded.ray), [0, 1])


def test_each_domain_and_a_search_that_is_solved_again():
    # The nearest points to 0.4, 2.4, 0.4, 2.6 and 2.4.
    data = {"hessian": np.eye(5), "linear": [-0.4, -2.4, -0.4, -2.6, -2.4], "lower": [0, 0, 2, 2, -9], "upper": 9}
    problem = pickle.loads(pickle.dumps(Problem(**data, integrality=list(qpblu.Domain))))
    assert problem.integrality.tolist() == [0, 1, 2, 3, 4]
    with qpblu.Solver(problem, gap=1e-9) as solver:
        solution = solver.solve()
        np.testing.assert_allclose(solution.x, [0.4, 2, 0, 3, 1])
        assert solution.bound == pytest.approx(solution.objective)
        assert solution.statistics.nodes > 0
        solver.update(linear=-1.7)
        np.testing.assert_allclose(solver.solve().x, [1.7, 2, 2, 2, 1])
    assert qpblu.solve(Problem.from_qp([[1]], [-2.4], integrality=True)).x == [2]
    assert np.isnan(qpblu.solve(Problem(**data)).bound)
    with pytest.raises(ValueError, match=re.escape("integrality[0] = 7.0 is no Domain")):
        Problem(**data, integrality=7)


def test_a_solution_tells_all_and_survives_pickling():
    problem = Problem(
        hessian=-np.eye(2), linear=[3, 1], row_matrix=[1, 1], row_upper=2, lower=0.5, offset=1, maximize=True
    )
    solution = pickle.loads(pickle.dumps(qpblu.solve(problem)))
    np.testing.assert_allclose(np.r_[solution.x, solution.y, solution.z], [1.5, 0.5, 1.5, 0, -1])
    assert solution.objective == pytest.approx(4.75)
    assert solution.working_set.variables.tolist() == [qpblu.Activity.INACTIVE, qpblu.Activity.LOWER]
    assert solution.working_set.rows.tolist() == [qpblu.Activity.UPPER]
    assert max(*solution.residuals, solution.unit_free_error) <= 1e-9
    assert (solution.is_proven_strict, solution.hessian_shift, solution.reused) == (True, 0, frozenset())
    assert solution.statistics.iterations > 0
    assert solution.statistics.seconds > 0


def test_the_constants_are_those_of_java():
    qpblu.solve_qp(P, Q)
    for java, python in (
        ("Status", [status.name for status in Status]),
        ("WorkingSet$Activity", [activity.name for activity in sorted(qpblu.Activity)]),
        ("Solution$Reuse", [name.upper().replace("-", "_") for name in qpblu._solution._REUSE]),
    ):
        assert [str(constant) for constant in jpype.JClass("org.qpblu." + java).values()] == python


def test_a_problem_copies_its_data_and_gives_them_back():
    data = random_data(2)
    problem = Problem(**data, offset=3, name="é", variable_names=np.array(list("abcdefgh")))
    expected = {name: value.copy() for name, value in data.items()}
    for value in data.values():
        value[...] = 0
    problem = pickle.loads(pickle.dumps(problem))
    for name, value in expected.items():
        given = getattr(problem, name)
        np.testing.assert_array_equal(given.toarray() if sp.issparse(given) else given, value)
    assert (problem.variables, problem.rows, problem.offset, problem.name, problem.maximize) == (8, 5, 3, "é", False)
    assert (problem.variable_names[-1], problem.row_names[-1]) == ("h", "r4")
    changed = problem.replace(upper=7)
    assert (changed.upper[3], problem.upper[3], changed.lower[3], changed.name) == (7, 1, -1, "é")


def test_a_pickle_of_the_first_release_opens():
    problem, solution = pickle.loads((ROOT / "extensions/python/tests/stored-1.pickle").read_bytes())
    np.testing.assert_array_equal(problem.hessian.toarray(), P)
    np.testing.assert_allclose(solution.x, [0.25, 0.75])
    assert (solution.status, solution.objective) == ("optimal", pytest.approx(1.875))


def test_settings_reach_the_solver():
    data = random_data(3)
    problem = Problem(**data)
    assert qpblu.solve(problem, iteration_limit=0).status == Status.ITERATION_LIMIT
    assert qpblu.solve(problem, time_limit=0).status == Status.TIME_LIMIT
    assert qpblu.solve(problem, crash="interior").statistics.interior_iterations > 0
    assert qpblu.solve(Problem(hessian=[[-1]], lower=-1, upper=1), convexify=True).hessian_shift >= 1
    others = {"tolerance": 1e-10, "repair": "regularization", "update_limit": 3, "scaling": False, "presolve": False}
    more = {"assume_convex": True, "starts": np.int64(2), "seed": 5, "kernel": "ldl", "kernel_threads": 2}
    assert_optimal(data, qpblu.solve(problem, **others, **more))


@pytest.mark.parametrize(
    ("arguments", "kind", "message"),
    [
        ({"q": [1, np.nan]}, ValueError, "q[1] is NaN"),
        ({"q": None}, ValueError, "q must be given"),
        ({"q": np.ones((2, 2))}, ValueError, "q has shape (2, 2), but must be a vector"),
        ({"q": [1j, 0]}, TypeError, "q must hold real numbers"),
        ({"P": "matrix"}, TypeError, "P must hold real numbers"),
        ({"P": np.eye(3)}, ValueError, "P has shape (3, 3), but must have shape (2, 2)"),
        ({"P": np.triu(P)}, ValueError, "P: the matrix is not symmetric: entry (1, 0) is 0.0"),
        ({"G": [[1, np.inf]], "h": [0]}, ValueError, "G: matrix entry (0, 1) is Infinity"),
        ({"G": np.eye(2)}, ValueError, "G and h must be given together"),
        ({"A": np.eye(2), "b": [1]}, ValueError, "b has length 1, but must have length 2"),
        ({"lb": [0, 2], "ub": 1}, ValueError, "lower[1] = 2.0 is above upper[1] = 1.0"),
        ({"solver": "osqp"}, ValueError, "must be 'qpblu'"),
        ({"eps_abs": 1e-3}, TypeError, "there is no setting 'eps_abs'; the settings are tolerance,"),
        ({"tolerance": 2}, ValueError, "the tolerance must be in (0, 1)"),
        ({"starts": 1.5}, TypeError, "starts is 1.5, but must be of type int"),
        ({"crash": "best"}, ValueError, "auto, basis, interior"),
        ({"kernel": "none"}, ValueError, 'there is no kernel "none"'),
    ],
)
def test_bad_input_is_a_python_exception_that_names_the_place(arguments, kind, message):
    with pytest.raises(kind, match=re.escape(message)) as raised:
        qpblu.solve_qp(**{"P": P, "q": Q} | arguments)
    assert type(raised.value) is kind


def test_a_problem_refuses_what_it_does_not_know():
    with pytest.raises(TypeError, match="a problem has no 'P'"):
        Problem(P=P)
    with pytest.raises(ValueError, match="number of its variables"):
        Problem(lower=0)
    with pytest.raises(ValueError, match="row_lower has length 1, but must have length 0"):
        Problem(linear=Q, row_lower=[1])
    with pytest.raises(TypeError, match="is needed, but this is of type ndarray"):
        qpblu.solve(P)


def test_a_large_sparse_problem_stays_sparse():
    n = 100_000
    x = qpblu.solve_qp(sp.eye_array(n), -np.linspace(-1, 1, n), lb=0)
    np.testing.assert_allclose(x, np.maximum(np.linspace(-1, 1, n), 0), atol=1e-12)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_samples_of_the_manual_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    samples = re.findall(r"(?ms)^```python\n(.*?)^```", (ROOT / page).read_text())
    assert samples
    exec("\n".join(samples), {})
