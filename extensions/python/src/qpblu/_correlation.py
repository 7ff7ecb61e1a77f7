"""Repairing an estimated correlation or covariance matrix."""

import math

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from ._errors import call
from ._jvm import java
from ._packet import Matrix, Packet, vector_of


def nearest_correlation(
    matrix: Matrix, *, floor: float = 0.0, fixed: Matrix | None = None, time_limit: float = math.inf
) -> NDArray[np.float64]:
    """The matrix with a unit diagonal and no eigenvalue below `floor` that is nearest in the Frobenius norm.

    The entries that are true in the mask `fixed`, in either triangle, are kept. Raises `ValueError` if no matrix has
    them, and `RuntimeError` if the solve stops without an answer.
    """
    return _nearest(matrix, False, floor, fixed, time_limit)


def nearest_covariance(
    matrix: Matrix, *, floor: float = 0.0, fixed: Matrix | None = None, time_limit: float = math.inf
) -> NDArray[np.float64]:
    """The matrix with the same variances whose correlations are nearest. Otherwise like `nearest_correlation`."""
    return _nearest(matrix, True, floor, fixed, time_limit)


def _nearest(
    matrix: Matrix, covariance: bool, floor: float, fixed: Matrix | None, time_limit: float
) -> NDArray[np.float64]:
    shape = getattr(matrix, "shape", ()) if scipy.sparse.issparse(matrix) else np.asarray(matrix).shape
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"matrix has shape {shape}, but must be square")
    packet = Packet().matrix("matrix", matrix).matrix("fixed", fixed).array()
    repaired = call(java().Correlations.nearest, packet, shape[0], covariance, float(floor), float(time_limit))
    return vector_of(repaired).reshape(shape)
