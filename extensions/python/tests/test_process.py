"""What the JVM does to the process that it lives in. Each test has a process of its own."""

import pytest
from support import run_python

SOLVE = "import qpblu; print(qpblu.solve_qp([[1]], [-2]))"
MISSING = """
import qpblu
try:
    qpblu.solve_qp([[1]], [-2])
except qpblu.JavaNotFoundError as error:
    print(error)
"""


def test_importing_starts_nothing():
    assert (
        run_python("import qpblu, jpype, sys; print(jpype.isJVMStarted(), 'cvxpy' in sys.modules)") == "False False\n"
    )


def test_a_missing_or_old_java_is_named(tmp_path):
    assert f"needs Java 17 or newer, but JAVA_HOME is {tmp_path}" in run_python(MISSING, JAVA_HOME=str(tmp_path))
    (tmp_path / "release").write_text('JAVA_VERSION="1.8.0_402"\n')
    assert f"{tmp_path} is Java 8. Install it with" in run_python(MISSING, JAVA_HOME=str(tmp_path))
    nowhere = "import jpype; jpype.getDefaultJVMPath = lambda: 1 / 0\n"
    assert "none was found" in run_python(nowhere + MISSING, JAVA_HOME="", PATH=str(tmp_path))


def test_a_jvm_that_is_already_running_serves():
    assert run_python("import jpype; jpype.startJVM('--enable-native-access=ALL-UNNAMED')\n" + SOLVE) == "[2.]\n"


def test_options_reach_the_jvm_and_a_lack_of_memory_is_survived():
    code = """
import numpy as np, qpblu
try:
    qpblu.solve_qp(None, np.ones(20_000_000))
except MemoryError as error:
    print("QPBLU_OPTS" in str(error))
"""
    assert run_python(code + SOLVE, QPBLU_OPTS="-Xmx64m -XX:+UseSerialGC") == "True\n[2.]\n"


def test_ctrl_c_cancels_each_kind_of_call_and_still_works_in_python():
    code = """
import os, signal, threading, time
import numpy as np, qpblu
h = np.random.default_rng(1).normal(size=(40, 40))
problem = qpblu.Problem(hessian=h + h.T, lower=-1, upper=1)
endless = 2**31 - 1
solver = qpblu.Solver(problem, starts=endless)
signal.signal(signal.SIGINT, signal.default_int_handler)
for work in (
    solver.solve,
    lambda: qpblu.solve(problem, starts=endless),
    lambda: qpblu.solve_batch([problem] * 100, starts=endless),
    lambda: time.sleep(1000),
):
    try:
        threading.Timer(0.5, signal.pthread_kill, (threading.get_ident(), signal.SIGINT)).start()
        work()
    except KeyboardInterrupt:
        print("cancelled")
solver.update_settings(starts=1)
print(solver.solve().status)
"""
    assert run_python(code).split() == ["cancelled"] * 4 + ["local-optimum"]


@pytest.mark.skipif("not hasattr(os, 'fork')")
def test_the_child_of_a_fork_is_refused_instead_of_hanging():
    code = """
import gc, os, sys, warnings
warnings.simplefilter("ignore", DeprecationWarning)
sys.stdout.flush()
if os.fork() == 0:
    try:
        qpblu.solve_qp([[1]], [-2])
    except RuntimeError as error:
        print(error)
    ballast = b"x" * 200_000_000
    gc.collect()
else:
    print(os.wait()[1])
"""
    first, refusal, status = run_python(SOLVE + code, QPBLU_OPTS="-XX:-DisableExplicitGC").splitlines()
    assert (first, status) == ("[2.]", "0")
    assert "does not survive a fork" in refusal
