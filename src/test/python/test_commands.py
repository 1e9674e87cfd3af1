"""Checks, integrals and balances; Ctrl-C; and the manual's page."""

import doctest
import math
import os
import re
import signal
import subprocess
import threading
import time
from fractions import Fraction
from pathlib import Path

import pytest

import stokes
from stokes import StokesError, StokesWarning, form

ROOT = Path(__file__).parents[3]
SOLVERS = ROOT / "src/test/resources/reference/solvers"


def test_verdicts_are_strings():
    assert stokes.verify().verdict == "agree"
    check = stokes.verify(form("x dy - y dx"), ball=2, radius=2, center=(1, 5))
    assert check.verdict == "agree"
    assert check.boundary.value == pytest.approx(8 * math.pi, abs=2 * check.boundary.error)
    wrong = stokes.verify("-y dx", derivative=form("2 dx^dy"), box=[(0, 1), (0, "x")])
    assert (wrong.verdict, round(wrong.interior.value, 6)) == ("disagree", 1)
    assert "<iframe sandbox" in wrong._repr_html_() and "disagree" in repr(wrong)


def test_a_form_that_python_holds_is_a_multivector():
    assert stokes.verify(form("x y dx + x^2 dy"), clifford=True, dim=2).verdict == "agree"


def test_integrals():
    gauss = stokes.integrate("exp(-a x^2) dx", box=[(0, math.inf)], let=["a = 4"])
    assert gauss.converged and abs(gauss.value - math.sqrt(math.pi) / 4) <= gauss.error
    exact = stokes.integrate(form("x^2/3 dx^dy", exact=True), ball=2, method="exact")
    assert (exact.rational, exact.pi_power) == (Fraction(1, 12), 1)
    large = form("(1 + x + y + z)^20 dx^dy^dz", exact=True).distribute()
    assert stokes.integrate(large, dim=3, method="exact").rational == Fraction(
        4**23 - 3 * 3**23 + 3 * 2**23 - 1, 21 * 22 * 23
    )
    with pytest.warns(StokesWarning, match="diverges"):
        assert stokes.integrate("dx/x", dim=1).error == math.inf
    with pytest.raises(StokesError, match="--sphere"):
        stokes.integrate("dx", sphere=1)


def test_balances():
    leaky = stokes.balance(SOLVERS / "openfoam/step_leaky")
    assert (leaky.verdict, leaky.cell, leaky.time) == ("leaks", 110, 20)
    assert leaky.patches.loc["outlet", "flow"] == pytest.approx(0.0486782428189)
    assert ">outlet<" in leaky.report()
    heat = stokes.balance(
        SOLVERS / "dolfinx/heat.pvd", flux="-gradient(T)", storage="T", source=1, time="all"
    )
    assert list(heat.to_pandas().storage) == pytest.approx([1, 1])
    with pytest.raises(StokesError, match="0, 300"):
        stokes.balance(SOLVERS / "openfoam/step", time=7)


def test_betti_numbers():
    assert stokes.betti([0, 0, "dx^dy"]) == [1, 2, 2, 1]
    assert stokes.betti([0, 0, form("2 dx^dy")], modulus=2) == [1, 3, 3, 1]
    assert stokes.betti(SOLVERS / "openfoam/snappy") == [1, 0, 1, 0]


@pytest.mark.parametrize("engine", ["spark", "local"])
def test_ctrl_c_ends_the_work_and_leaves_the_session(spark, engine):
    jstack = os.path.join(spark._jvm.System.getProperty("java.home"), "bin", "jstack")
    pid = str(spark.sparkContext._gateway.proc.pid)

    def is_working():
        return "dev.stokes.integrate" in subprocess.check_output([jstack, pid], text=True)

    def interrupt():
        try:
            while not is_working():
                time.sleep(0.1)
            time.sleep(1)
        finally:
            os.kill(os.getpid(), signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        stokes.integrate("sin(x y) dx^dy", dim=2, samples=2e11, method="mc", engine=engine)
    for _ in range(100):
        if not is_working():
            break
        time.sleep(0.3)
    assert not is_working()
    assert stokes.verify("x dy", ball=2, engine="spark").verdict == "agree"


def test_the_manual_and_the_docstring(monkeypatch):
    monkeypatch.chdir(ROOT)
    blocks = re.findall(r"(?s)```pycon\n(.*?)```", (ROOT / "docs/python.md").read_text())
    page = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, "python.md", None, 0)
    for results in (doctest.DocTestRunner().run(page), doctest.testmod(stokes)):
        assert results.attempted > 0 and results.failed == 0
