"""Solves models with the qpblu on the PATH, as a user of Pyomo would, and compares with answers found by hand."""

from math import isclose, log, sqrt

import pyomo.environ as pyo
from pyomo.opt import TerminationCondition

solver = pyo.SolverFactory("asl:qpblu")
assert solver.available()


def solve(model, **options):
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    model.bound_dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return solver.solve(model, options=options).solver


def near(value, expected):
    assert isclose(pyo.value(value), expected, abs_tol=1e-5), (pyo.value(value), expected)


def utility():
    """Maximize log x + log y + log z on a budget of 7, with z at most 1: x = y = 3."""
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), bounds=lambda _, j: (0.01, 1 if j == 2 else None), initialize=0.5)
    m.pair = pyo.Expression(expr=m.x[0] * m.x[1])
    m.gain = pyo.Objective(expr=pyo.log(m.pair) + pyo.log(m.x[2]), sense=pyo.maximize)
    m.budget = pyo.Constraint(expr=sum(m.x.values()) <= 7)
    m.idle = pyo.Constraint(expr=m.pair <= 100)
    return m


for options in ({}, {"hessian": "bfgs", "tolerance": 1e-7}):
    m = utility()
    outcome = solve(m, **options)
    assert outcome.termination_condition == TerminationCondition.optimal
    near(m.gain, log(9))
    near(m.dual[m.budget], 1 / 3)
    near(m.bound_dual[m.x[2]], 2 / 3)

assert solve(utility(), max_iter=1).termination_condition == TerminationCondition.maxIterations

m = pyo.ConcreteModel()
m.x = pyo.Var(range(2))
m.distance = pyo.Objective(expr=(m.x[0] - 3) ** 2 + (m.x[1] - 1) ** 2)
m.cap = pyo.Constraint(expr=m.x[0] + m.x[1] <= 2)
assert "factorizations" in solve(m).message
near(m.x[0], 2)
near(m.dual[m.cap], -2)

m.disc = pyo.Constraint(expr=m.x[0] ** 2 + m.x[1] ** 2 <= 1)
solver.solve(m)
near(m.x[0], 3 / sqrt(10))

m.far = pyo.Constraint(expr=m.x[1] >= 2)
assert solver.solve(m, load_solutions=False).solver.termination_condition == TerminationCondition.infeasible
print("all solved")
