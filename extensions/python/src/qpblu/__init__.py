"""QPBLU solves large sparse quadratic programs::

    minimize  offset + c'x + x'Hx/2    subject to  row_lower <= Ax <= row_upper,  lower <= x <= upper

The first call starts a Java virtual machine in this process. The solver for CVXPY is `qpblu.cvxpy.QPBLU`.
"""

from ._batch import solve_batch, solve_stream
from ._correlation import nearest_correlation, nearest_covariance
from ._errors import FileFormatError, JavaNotFoundError
from ._files import read, read_sequence, write
from ._problem import Domain, Problem
from ._settings import Settings
from ._solution import Activity, Solution, Status, WorkingSet
from ._solve import solve, solve_qp
from ._solver import Derivative, Gradient, Solver

__all__ = [
    "Activity",
    "Derivative",
    "Domain",
    "FileFormatError",
    "Gradient",
    "JavaNotFoundError",
    "Problem",
    "Settings",
    "Solution",
    "Solver",
    "Status",
    "WorkingSet",
    "nearest_correlation",
    "nearest_covariance",
    "read",
    "read_sequence",
    "solve",
    "solve_batch",
    "solve_qp",
    "solve_stream",
    "write",
]
