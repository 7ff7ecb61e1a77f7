import numpy as np
import pytest
from support import ROOT, assert_optimal, random_data

import qpblu
from qpblu import Problem


def test_the_example_is_solved():
    problem = qpblu.read(ROOT / "examples/problems/portfolio.qps")
    assert qpblu.solve(problem).objective == pytest.approx(-0.129201030928)


@pytest.mark.parametrize("name", ["p.qps", "p.lp", "p.qps.gz", "p.lp.bz2", "p.qps.xz"])
def test_a_written_file_reads_back_from_the_present_directory(name, tmp_path, monkeypatch):
    data = random_data(1)
    problem = Problem(**data)
    monkeypatch.chdir(tmp_path)
    qpblu.write(problem, name)
    assert (tmp_path / name).exists()
    np.testing.assert_allclose(qpblu.solve(qpblu.read(name)).x, qpblu.solve(problem).x)


def test_a_folder_is_a_sequence(tmp_path):
    steps = [random_data(seed) for seed in range(3)]
    for k, data in enumerate(steps):
        qpblu.write(Problem(**data), tmp_path / f"{k}.qps")
    for data, problem in zip(steps, qpblu.read_sequence(tmp_path), strict=True):
        assert_optimal(data, qpblu.solve(problem))


def test_faults_are_exceptions_and_warnings(tmp_path):
    with pytest.raises(FileNotFoundError, match="absent"):
        qpblu.read(tmp_path / "absent.qps")
    file = tmp_path / "whole.lp"
    file.write_text("Minimize\n x\nSubject To\n c: 2 x >= 1\nGeneral\n x\nEnd\n")
    assert qpblu.solve(qpblu.read(file, relax_integrality=True)).x == [0.5]
    file.write_text("Minimize\n x\nSubject To\n c: 2 x >= >= 1\nEnd\n")
    with pytest.raises(qpblu.FileFormatError, match=r"whole\.lp:4"):
        qpblu.read(file)
    with pytest.warns(UserWarning, match="name") as caught:
        qpblu.write(Problem(linear=[1], variable_names=["two words"]), file)
    assert caught[0].filename == __file__
