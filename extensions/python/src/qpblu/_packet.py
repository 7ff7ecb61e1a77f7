"""Moves vectors and matrices to and from Java, with no loop over their entries."""

from typing import Any, Protocol, Self, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray


class _Sparse(Protocol):
    def tocsc(self) -> Any: ...


Vector: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = ArrayLike | _Sparse

# What the header has in place of a size; see Packet.java.
_ABSENT = -1
_SCALAR = _DENSE = -2


class Packet:
    """Collects the arguments of one call into one array, for Packet.java to read in the same order."""

    __slots__ = ("_header", "_parts")

    def __init__(self) -> None:
        self._header = [0]
        self._parts: list[Any] = [self._header]

    def vector(self, name: str, value: ArrayLike | None) -> Self:
        """Adds a vector, a single row or column, or a scalar that stands for every entry."""
        if value is None:
            self._header.append(_ABSENT)
            return self
        array = _real(name, np.asarray(value))
        if array.ndim > 1 and array.size != max(array.shape):
            raise ValueError(f"{name} has shape {array.shape}, but must be a vector")
        self._header.append(array.size if array.ndim else _SCALAR)
        self._parts.append(array)
        return self

    def matrix(self, name: str, value: Matrix | None) -> Self:
        """Adds a dense or sparse matrix. A vector stands for one row."""
        if value is None:
            self._header.append(_ABSENT)
        elif type(value) is not np.ndarray and scipy.sparse.issparse(value):
            sparse: Any = value
            csc = (sparse if sparse.ndim == 2 else sparse.reshape(1, -1)).tocsc()
            entries = csc.nnz
            self._header += (entries, *csc.shape)
            self._parts += (csc.indptr, csc.indices[:entries], _real(name, csc.data[:entries]))
        else:
            array = _real(name, np.asarray(value))
            if array.ndim > 2:
                raise ValueError(f"{name} has shape {array.shape}, but must be a matrix")
            self._header += (_DENSE, *array.shape) if array.ndim == 2 else (_DENSE, 1, array.size)
            self._parts.append(array)
        return self

    def array(self) -> Vector:
        self._header[0] = len(self._header)
        return np.concatenate(self._parts, axis=None, dtype=np.float64)


def _real(name: str, array: NDArray[Any]) -> NDArray[Any]:
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must hold real numbers, but its type is {array.dtype}")
    return array


def vector_of(java_array: Any) -> Vector:
    """A copy of a Java array."""
    return np.array(java_array)


def matrix_of(pattern: Any, values: Any) -> scipy.sparse.csc_array:
    """A Java array of values on the pattern of a Java matrix."""
    return scipy.sparse.csc_array(
        (np.array(values), np.array(pattern.rowIndices()), np.array(pattern.columnStarts())),
        shape=(int(pattern.rows()), int(pattern.columns())),
    )


def symmetric_of(lower: Any, values: Any) -> scipy.sparse.csc_array:
    """Both triangles, explicit zeros included, for values on the pattern of the lower one."""
    half = matrix_of(lower, values).tocoo()
    off = half.row != half.col
    places = np.r_[half.row, half.col[off]], np.r_[half.col, half.row[off]]
    return scipy.sparse.csc_array((np.r_[half.data, half.data[off]], places), shape=half.shape)
