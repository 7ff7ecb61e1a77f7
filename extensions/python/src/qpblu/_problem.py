"""A quadratic program."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, Self, TypedDict, Unpack

import jpype
import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from ._errors import call
from ._jvm import java
from ._packet import Matrix, Packet, Vector, matrix_of, symmetric_of, vector_of


class Domain(IntEnum):
    """The values that a variable may take within its bounds. The numbers are those of `scipy.optimize.milp`."""

    CONTINUOUS = 0
    INTEGER = 1
    SEMI_CONTINUOUS = 2
    """It may also be zero."""
    SEMI_INTEGER = 3
    BINARY = 4


class Data(TypedDict, total=False):
    """The numbers of a problem. A scalar stands for every entry of a vector."""

    hessian: Matrix | None
    linear: ArrayLike | None
    row_matrix: Matrix | None
    row_lower: ArrayLike | None
    row_upper: ArrayLike | None
    lower: ArrayLike | None
    upper: ArrayLike | None
    offset: float | None


def pack(data: Data) -> Vector:
    """The packet for Problems.changed."""
    for name in data:
        if name not in Data.__annotations__:
            raise TypeError(f"a problem has no {name!r}; it has {', '.join(Data.__annotations__)}")
    packet = Packet().matrix("hessian", data.get("hessian")).vector("linear", data.get("linear"))
    packet.matrix("row_matrix", data.get("row_matrix"))
    packet.vector("row_lower", data.get("row_lower")).vector("row_upper", data.get("row_upper"))
    packet.vector("lower", data.get("lower")).vector("upper", data.get("upper"))
    return packet.vector("offset", data.get("offset")).array()


def pack_qp(
    P: Matrix | None,
    q: ArrayLike,
    G: Matrix | None,
    h: ArrayLike | None,
    A: Matrix | None,
    b: ArrayLike | None,
    lb: ArrayLike | None,
    ub: ArrayLike | None,
) -> Packet:
    """The packet for Problems.ofQp."""
    packet = Packet().vector("q", q).matrix("P", P).matrix("G", G).vector("h", h).matrix("A", A).vector("b", b)
    return packet.vector("lb", lb).vector("ub", ub)


def _size(data: Data) -> tuple[int, int]:
    """The variables and the rows, by the first data that tell."""
    rows: Any = data.get("row_matrix")
    m = 0 if rows is None else np.shape(rows)[0] if np.ndim(rows) == 2 else 1
    for name in ("hessian", "row_matrix", "linear", "lower", "upper"):
        value: Any = data.get(name)
        if shape := () if value is None else np.shape(value):
            return shape[-1] if name in ("hessian", "row_matrix") else max(shape), m
    raise ValueError("a problem needs a matrix or a vector that tells the number of its variables")


def _restricted(java_problem: Any, integrality: ArrayLike | None) -> Any:
    if integrality is None:
        return java_problem
    return call(java().Problems.withIntegrality, java_problem, Packet().vector("integrality", integrality).array())


class Problem:
    """An immutable quadratic program::

        minimize  offset + linear'x + x'hessian x/2
        subject to  row_lower <= row_matrix x <= row_upper,  lower <= x <= upper

    The data are copied. What is not given is zero or unbounded, and so is a bound of magnitude 1e20 or more. The
    Hessian holds both triangles. `integrality` has a `Domain` for each variable, or True for an integer one.
    """

    __slots__ = ("_java",)
    _java: Any

    def __init__(
        self,
        *,
        maximize: bool = False,
        integrality: ArrayLike | None = None,
        name: str = "",
        variable_names: Sequence[str] = (),
        row_names: Sequence[str] = (),
        **data: Unpack[Data],
    ) -> None:
        packet = pack(data)
        self._java = _restricted(call(java().Problems.of, *_size(data), bool(maximize), packet), integrality)
        if name or len(variable_names) or len(row_names):
            strings = jpype.JClass("java.util.Arrays").asList
            builder = self._java.toBuilder().name(name).variableNames(strings(jpype.JString[:](list(variable_names))))
            self._java = call(builder.rowNames(strings(jpype.JString[:](list(row_names)))).build)

    @classmethod
    def from_qp(
        cls,
        P: Matrix | None,
        q: ArrayLike,
        G: Matrix | None = None,
        h: ArrayLike | None = None,
        A: Matrix | None = None,
        b: ArrayLike | None = None,
        lb: ArrayLike | None = None,
        ub: ArrayLike | None = None,
        *,
        integrality: ArrayLike | None = None,
    ) -> Self:
        """The problem of `solve_qp`. Its rows are those of G and then those of A."""
        return cls._of(_restricted(call(java().Problems.ofQp, pack_qp(P, q, G, h, A, b, lb, ub).array()), integrality))

    @classmethod
    def _of(cls, java_problem: Any) -> Self:
        problem = object.__new__(cls)
        problem._java = java_problem
        return problem

    def replace(self, **data: Unpack[Data]) -> Self:
        """A problem of the same size with some other data. It shares the matrices that stay."""
        return self._of(call(java().Problems.changed, self._java, pack(data)))

    @property
    def variables(self) -> int:
        return int(self._java.variables())

    @property
    def rows(self) -> int:
        return int(self._java.rows())

    @property
    def hessian(self) -> scipy.sparse.csc_array:
        lower = self._java.hessian().lowerTriangle()
        return symmetric_of(lower, lower.values())

    @property
    def linear(self) -> Vector:
        return vector_of(self._java.linear())

    @property
    def row_matrix(self) -> scipy.sparse.csc_array:
        matrix = self._java.rowMatrix()
        return matrix_of(matrix, matrix.values())

    @property
    def row_lower(self) -> Vector:
        return vector_of(self._java.rowLower())

    @property
    def row_upper(self) -> Vector:
        return vector_of(self._java.rowUpper())

    @property
    def lower(self) -> Vector:
        return vector_of(self._java.lower())

    @property
    def upper(self) -> Vector:
        return vector_of(self._java.upper())

    @property
    def integrality(self) -> NDArray[np.int32]:
        return np.array(java().Problems.integrality(self._java))

    @property
    def offset(self) -> float:
        return float(self._java.offset())

    @property
    def maximize(self) -> bool:
        return bool(self._java.isMaximization())

    @property
    def name(self) -> str:
        return str(self._java.name())

    @property
    def variable_names(self) -> list[str]:
        """Those that were given, or else x0, x1 and so on."""
        return [str(self._java.variableName(j)) for j in range(self.variables)]

    @property
    def row_names(self) -> list[str]:
        """Those that were given, or else r0, r1 and so on."""
        return [str(self._java.rowName(i)) for i in range(self.rows)]

    def __getstate__(self) -> bytes:
        """Java's versioned form, so that later releases read a pickle."""
        return bytes(java().Problems.stored(self._java))

    def __setstate__(self, state: bytes) -> None:
        self._java = call(java().Problems.restored, state)

    def __repr__(self) -> str:
        return f"<{self._java}>"


def java_problem(problem: Problem) -> Any:
    if not isinstance(problem, Problem):
        raise TypeError(f"a qpblu.Problem is needed, but this is of type {type(problem).__name__}")
    return problem._java
