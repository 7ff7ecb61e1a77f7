import numpy as np
import pytest
import scipy.sparse

import qpblu

HIGHAM = np.array([[1.0, 1, 0], [1, 1, 1], [0, 1, 1]])


def test_reaches_the_published_answer():
    for matrix in (HIGHAM, HIGHAM.tolist(), scipy.sparse.csr_array(HIGHAM)):
        assert qpblu.nearest_correlation(matrix)[0] == pytest.approx([1, 0.7607, 0.1573], abs=1e-4)


def test_keeps_variances_fixed_entries_and_the_floor():
    deviations = np.array([0.1, 2, 30])
    given = HIGHAM * np.outer(deviations, deviations)
    repaired = qpblu.nearest_covariance(given, floor=1e-3, fixed=HIGHAM == 0)
    assert (np.diag(repaired) == np.diag(given)).all()
    assert repaired[0, 2] == 0
    assert np.linalg.eigvalsh(repaired)[0] == pytest.approx(1e-3, rel=1e-4)


@pytest.mark.parametrize(
    ("matrix", "options", "error", "text"),
    [
        ([[1, 0, 0], [0, 1, 0]], {}, ValueError, "must be square"),
        ([[1, 0.5], [0.2, 1]], {}, ValueError, "symmetric"),
        ([[1, np.nan], [np.nan, 1]], {}, ValueError, "NaN"),
        (HIGHAM, {"fixed": np.ones((2, 2))}, ValueError, "fixed has shape"),
        (HIGHAM, {"fixed": np.ones((3, 3))}, ValueError, "no matrix has"),
        (HIGHAM, {"time_limit": 0}, RuntimeError, "time-limit"),
    ],
)
def test_says_why_there_is_no_answer(matrix, options, error, text):
    with pytest.raises(error, match=text):
        qpblu.nearest_correlation(matrix, **options)
