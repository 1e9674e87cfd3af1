"""The commands as functions. A keyword is the command's option, with ``_`` for ``-``."""

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple
from typing import Any, Literal, overload

import pandas as pd

from stokes import _forms
from stokes._errors import StokesError
from stokes._forms import Form
from stokes._results import Balance, Balances, Check, Estimate, Integral, Printed
from stokes._session import call, located

Path = str | os.PathLike[str]

_BAD_INPUT, _FAILURE = 2, 4
_PATHS = ("mesh", "input", "output", "report", "residuals", "result")


def _text(name: str, value: Any) -> str:
    """A value as the option's text. A box is pairs of ends, and a map or a flux is a vector."""
    if isinstance(value, Form):
        return str(call("text", value._held))
    if name in _PATHS:
        return located(value)
    if isinstance(value, str) or not isinstance(value, Iterable):
        return str(value)
    entries = [_text("ends" if name == "box" else "", entry) for entry in value]
    text = (":" if name == "ends" else ",").join(entries)
    return f"[{text}]" if name in ("map", "flux") else text


def _run(command: str, options: Mapping[str, Any], *paths: Path) -> tuple[list[Any], Printed]:
    arguments: list[Any] = [command]
    # The coordinates of a map are its parameters.
    forms = {name: one for name, one in options.items() if isinstance(one, Form) and name != "map"}
    names = _forms.names_of(forms.values()) or None
    for name, value in {"vars": names, **options}.items():
        option = "--" + name.replace("_", "-")
        if name in forms:
            arguments += [option, value._held]
        elif isinstance(value, Mapping):
            arguments += [f"{option}={key}={_text(name, own)}" for key, own in value.items()]
        elif name == "let" and not isinstance(value, str):
            arguments += [f"{option}={statement}" for statement in value]
        elif value is not None and value is not False:
            arguments.append(option if value is True else f"{option}={_text(name, value)}")
    outcome = call("run", [*arguments, *(["--"] if paths else []), *map(located, paths)])
    if outcome.status() in (_BAD_INPUT, _FAILURE):
        raise (StokesError if outcome.status() == _BAD_INPUT else RuntimeError)(outcome.error())
    printed = Printed(outcome.text(), lambda: str(call("page", outcome)))
    return [json.loads(line) for line in outcome.json().splitlines()], printed


def verify(form: Form | str | None = None, **options: Any) -> Check:
    """Integrates a form over a boundary and its derivative over the interior, and compares them.

    With no form it checks the paper's on the 9-cube. The keywords are the options of ``stokes
    verify``, such as ``ball=2``, ``box=[(0, 1), (0, "x")]``, ``mesh=PATH``, ``derivative=FORM``,
    ``method="exact"`` and ``report=PATH``.
    """
    (found,), printed = _run("verify", {"form": form, **options})
    boundary, interior, *imaginary = [
        Estimate.of(found[side]) if side in found else None
        for side in ("boundary", "interior", "boundary_imaginary", "interior_imaginary")
    ]
    where = found.get("where")
    return Check(found, printed, found["verdict"], boundary, interior, where, *imaginary)


def integrate(form: Form | str | None = None, **options: Any) -> Integral:
    """Integrates a k-form over a k-dimensional domain, or with ``density=`` a function.

    The keywords are the options of ``stokes integrate``, such as ``box=[(0, math.inf)]``,
    ``tolerance=1e-9``, or ``mesh=PATH, patch="outlet"``.
    """
    (found,), printed = _run("integrate", {"form": form, **options})
    value, error, samples, rational, power = astuple(Estimate.of(found["integral"]))
    imaginary = Estimate.of(found["imaginary"]) if "imaginary" in found else None
    outcome = found["converged"], found["method"], imaginary
    return Integral(found, printed, value, error, samples, rational, power, *outcome)


@overload
def balance(path: Path, *, time: Literal["all"], **options: Any) -> Balances:
    ...


@overload
def balance(path: Path, *, time: float | None = None, **options: Any) -> Balance:
    ...


def balance(path: Path, *, time: float | str | None = None, **options: Any) -> Balance | Balances:
    """Asks whether a solver's output conserves its quantity, in the whole and in each cell.

    The keywords are the options of ``stokes balance``, such as ``flux="-gradient(T)"``,
    ``storage="T"`` and ``allow=1e-6``. With ``time="all"`` the result is a list.
    """
    lines, printed = _run("balance", {"time": time, **options}, path)
    run = [
        Balance(
            json=line,
            _printed=printed,
            time=line.get("time"),
            patches=pd.DataFrame.from_dict(line["patches"], "index", columns=["area", "flow"]),
            **{
                key: line[key]
                for key in ("verdict", "cells", "measure", "throughput", "net", "source", "storage")
            },
            **line["residuals"],
        )
        for line in lines
    ]
    return Balances(run, printed) if time == "all" else run[0]


def betti(
    source: Path | Sequence[Form | str | int], modulus: int | None = None, **options: Any
) -> list[int]:
    """Returns the Betti numbers of a mesh or a Lie algebra, over the rationals or modulo a prime.

    A mesh is a path, with the options of ``stokes mesh``. An algebra is the list of the derivatives
    of its basis forms, such as ``[0, 0, "dx^dy"]``.
    """
    if isinstance(source, (str, os.PathLike)):
        (found,), _ = _run("mesh", {"modulus": modulus, **options}, source)
        if "betti" not in found:
            raise StokesError("the mesh is too large for the driver; raise spark.driver.memory")
        return list(found["betti"])
    if not source:
        raise StokesError("a Lie algebra needs one derivative or more")
    first, *others = [_forms.form(one, exact=True, modulus=modulus, **options) for one in source]
    numbers = json.loads(call("json", first.apply("betti", *others)._held))["value"]
    return [int(number) for number in numbers]
