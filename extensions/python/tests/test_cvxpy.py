import itertools
import pickle

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as standard
from cvxpy.tests import test_qp_solvers as models

from qpblu.cvxpy import QPBLU

# The seventh LP runs only with SDPA.
STANDARD = [
    getattr(suite, name)
    for suite, prefix in (
        (standard.StandardTestLPs, "test_lp"),
        (standard.StandardTestLPs, "test_mi_lp"),
        (standard.StandardTestQPs, "test_qp"),
        (standard.StandardTestInfeasibleProblems, "test_lp"),
    )
    for name in vars(suite)
    if name.startswith(prefix) and name != "test_lp_7"
]


@pytest.mark.parametrize("test", STANDARD, ids=lambda test: test.__name__)
def test_cvxpys_standard_lps_and_qps(test):
    test(solver=QPBLU())


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["test_all_solvers", "test_parametric", "test_square_param"])
def test_cvxpys_suite_for_qp_solvers(name):
    case = models.TestQp(name)
    case.setUp()
    case.solvers = [QPBLU()]
    getattr(case, name)()


def portfolio():
    random = np.random.default_rng(1)
    loadings = random.normal(size=(80, 4))
    x, returns, cap = cp.Variable(80), cp.Parameter(80), cp.Parameter()
    risk = cp.sum_squares(loadings.T @ x) + cp.sum_squares(x)
    limits = [cp.sum(x) == 1, x >= 0, 2 * x <= cap, x[:40] >= -1, x[0] + x[1] >= 0.05, x[2] == 0.01]
    returns.value, cap.value = random.normal(size=80), 0.2
    return cp.Problem(cp.Maximize(returns @ x - risk + 3), limits), returns, cap


def test_new_parameters_start_hot_and_give_clarabels_point_and_duals():
    ours, theirs = portfolio(), portfolio()
    for step in range(4):
        for _, returns, cap in (ours, theirs):
            returns.value = returns.value + 0.01 * np.cos(np.arange(80) * step)
            cap.value += 0.01
        value = theirs[0].solve(solver=cp.CLARABEL, tol_gap_abs=1e-12, tol_gap_rel=1e-12)
        assert ours[0].solve(solver=QPBLU()) == pytest.approx(value, abs=1e-8)
        assert ours[0].solution.opt_val == pytest.approx(value, abs=1e-8)
        np.testing.assert_allclose(ours[0].variables()[0].value, theirs[0].variables()[0].value, atol=1e-6)
        for one, other in zip(ours[0].constraints, theirs[0].constraints, strict=True):
            np.testing.assert_allclose(one.dual_value, other.dual_value, atol=1e-5)
        assert ("factors" in ours[0].solver_stats.extra_stats.reused) == (step > 0)
    assert pickle.loads(pickle.dumps(ours[0])).solve(solver=QPBLU()) == pytest.approx(value, abs=1e-8)
    ours[0].solve(solver=QPBLU(), warm_start=False)
    assert not ours[0].solver_stats.extra_stats.reused
    ours[0].solve(solver=QPBLU())
    assert "working-set" in ours[0].solver_stats.extra_stats.reused


def test_statuses_and_settings_last_for_one_solve():
    problem, _, cap = portfolio()
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=QPBLU(), time_limit=0)
    assert problem.status == cp.USER_LIMIT
    for cap.value, status in ((0.2, cp.OPTIMAL), (0.021, cp.INFEASIBLE), (-1, cp.INFEASIBLE), (0.3, cp.OPTIMAL)):
        problem.solve(solver=QPBLU())
        assert problem.status == status
    with pytest.raises(TypeError, match="no setting 'max_iter'"):
        problem.solve(solver=QPBLU(), max_iter=3)


def test_bounds_that_nothing_meets_are_infeasible():
    x, low = cp.Variable(2), cp.Parameter(value=2.0)
    assert cp.Problem(cp.Minimize(cp.sum(x)), [x <= -np.inf]).solve(solver=QPBLU()) == np.inf
    assert cp.Problem(cp.Minimize(cp.sum(cp.Variable(2, bounds=[low, 1])))).solve(solver=QPBLU()) == np.inf


def test_what_is_no_qp_is_refused():
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(cp.sum_squares(x)), [cp.norm(x) <= 1]).solve(solver=QPBLU())


def test_a_best_subset_agrees_with_enumeration_as_its_size_changes():
    random = np.random.default_rng(1)
    features, targets = random.normal(size=(20, 7)), random.normal(size=20)
    x, used, most = cp.Variable(7), cp.Variable(7, boolean=True), cp.Parameter()
    limits = [cp.abs(x) <= 5 * used, cp.sum(used) <= most]
    problem = cp.Problem(cp.Minimize(cp.sum_squares(features @ x - targets)), limits)
    most.value = 2
    with pytest.raises(cp.SolverError, match="time limit without an integer point"):
        problem.solve(solver=QPBLU(), time_limit=0)
    for most.value in (2, 4, 1):
        subsets = itertools.combinations(range(7), int(most.value))
        best = min(np.linalg.lstsq(features[:, subset], targets)[1][0] for subset in subsets)
        assert problem.solve(solver=QPBLU()) == pytest.approx(best)
        assert set(used.value) == {0, 1}
        assert limits[1].dual_value is None
