"""Forms, tensors and fields."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from numbers import Complex, Rational, Real
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from pyspark.sql import DataFrame

from stokes import _tables
from stokes._errors import StokesError
from stokes._session import bridge, call, located

Scalar: TypeAlias = "Form | str | float | Fraction"
Array: TypeAlias = "Sequence[Any] | np.ndarray[Any, Any] | Form | str"


class Form:
    """A form, a tensor or a field, which the JVM holds. Make one with `form` or `tensor`.

    ``+``, ``-`` and ``==`` are as usual. ``*`` and ``/`` take scalars, and ``*`` of two tensors is
    their tensor product. ``^`` is the wedge product, and binds more loosely than ``+``. Wherever a
    form or a scalar is expected, its text will do. Values never change.
    """

    # NumPy's scalars and arrays leave their operators to this class.
    __array_ufunc__ = None

    def __init__(self, held: Any) -> None:
        self._held = held

    def __add__(self, other: Scalar) -> Form:
        return _apply("{} + {}", self, other)

    def __radd__(self, other: Scalar) -> Form:
        # The built-in sum starts from 0.
        return self if isinstance(other, int) and other == 0 else _apply("{} + {}", other, self)

    def __sub__(self, other: Scalar) -> Form:
        return _apply("{} - {}", self, other)

    def __rsub__(self, other: Scalar) -> Form:
        return _apply("{} - {}", other, self)

    def __neg__(self) -> Form:
        return _apply("-{}", self)

    def __mul__(self, other: Scalar) -> Form:
        return _apply("{} * {}", self, other)

    def __rmul__(self, other: Scalar) -> Form:
        return _apply("{} * {}", other, self)

    def __truediv__(self, other: Scalar) -> Form:
        return _apply("{} / {}", self, other)

    def __rtruediv__(self, other: Scalar) -> Form:
        return _apply("{} / {}", other, self)

    def __pow__(self, exponent: float | Fraction) -> Form:
        return _apply("power({}, {})" if self.degree else "{} ** {}", self, exponent)

    def __rpow__(self, base: float | Fraction) -> Form:
        return _apply("{} ** {}", base, self)

    def __abs__(self) -> Form:
        return _apply("|{}|", self)

    def __matmul__(self, other: Scalar | Array) -> Form:
        return _apply("{} ^ {}", self, other)

    def __rmatmul__(self, other: Array) -> Form:
        return _apply("{} ^ {}", other, self)

    def __getitem__(self, index: int | tuple[int, int]) -> Form:
        """An entry of an array, or a coefficient of a form. Indices start at 1."""
        indices = index if isinstance(index, tuple) else (index,)
        if not call("isArray", self._held):
            return _apply("kinner({}, kform([{}]))", self, indices)
        return _apply("{}[" + ", ".join(["{}"] * len(indices)) + "]", self, *indices)

    # Python would otherwise iterate by indices from 0.
    __iter__ = None

    def __xor__(self, other: Scalar) -> Form:
        return wedge(self, other)

    def __rxor__(self, other: Scalar) -> Form:
        return wedge(other, self)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Form, Complex)):
            return NotImplemented
        if not isinstance(other, Form) and other == 0:
            return bool(call("isZero", self._held))
        try:
            difference = _apply("{} - {}", self, other)
        except StokesError:  # Their degrees or their kinds differ.
            return False
        return difference == 0

    def __deepcopy__(self, memo: object = None) -> Form:
        return self

    __copy__ = __deepcopy__

    def __reduce__(self) -> str:
        raise StokesError(
            "a form is held by the JVM, and cannot be pickled; use write or to_pandas"
        )

    def __repr__(self) -> str:
        return str(call("show", self._held, False))

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"

    def _plain(self) -> Any:
        """A number as a float or a Fraction, and any other value as it is."""
        value = json.loads(call("json", self._held))
        if "imaginary" in value:
            return complex(value["value"], value["imaginary"])
        return _tables.number(value["value"]) if value["kind"] == "number" else self

    def latex(self) -> str:
        """Returns the first 100 terms in LaTeX."""
        return str(call("show", self._held, True))

    @property
    def degree(self) -> int:
        """The number of vectors that it takes."""
        return int(_apply("degree({})", self)._plain())

    @property
    def dimension(self) -> int:
        """The largest index that it uses."""
        return int(_apply("dovs({})", self)._plain())

    @property
    def term_count(self) -> int:
        """The number of its terms. For a distributed value, this runs a job."""
        return int(_apply("nterms({})", self)._plain())

    def apply(self, function: str, *arguments: Scalar | Array) -> Form:
        """Calls any function of the expression language, with this as its first argument."""
        if not re.fullmatch(r"[a-z_0-9]+", function):
            raise StokesError(f"{function!r} is not the name of a function")
        return _apply(
            function + "(" + ", ".join(["{}"] * (1 + len(arguments))) + ")", self, *arguments
        )

    def times(self, factor: Scalar) -> Form:
        """Returns the product with a scalar."""
        return self * factor

    def wedge(self, *others: Scalar) -> Form:
        """Returns the wedge product with other forms, in order."""
        return wedge(self, *others)

    def tensor_product(self, other: Scalar) -> Form:
        """Returns the tensor product."""
        return self.apply("tensorprod", other)

    def alt(self) -> Form:
        """Returns the signed average of a tensor over the orders of its arguments."""
        return self.apply("alt")

    def to_form(self) -> Form:
        """Returns the alternating part of a tensor, as a form."""
        return self.apply("to_form")

    def to_tensor(self) -> Form:
        """Returns a form written out as a tensor."""
        return self.apply("to_tensor")

    def d(self) -> Form:
        """Returns the exterior derivative."""
        return self.apply("d")

    def hodge(self, dimension: int, metric: Array | None = None) -> Form:
        """Returns the Hodge star, under a metric given as its diagonal or its matrix."""
        return self.apply("hodge", dimension, *([] if metric is None else [metric]))

    def pullback(self, mapping: Array) -> Form:
        """Returns the pullback by a matrix, or along a map such as ``["x cos(y)", "x sin(y)"]``.

        If the map has names for its coordinates, the result has those.
        """
        return form(self, vars=names_of([mapping])).apply("pullback", mapping)

    def contract(self, vectors: Array) -> Form:
        """Puts a vector or a vector field in the first slot. A matrix fills one for each column."""
        return self.apply("contract", vectors)

    def lie(self, field: Array) -> Form:
        """Returns the Lie derivative along a vector field."""
        return self.apply("lie", field)

    def at(self, point: Array) -> Form:
        """Returns the constant form that a field is at a point."""
        return self.apply("at", point)

    def homotopy(self) -> Form:
        """Returns a potential of a closed form."""
        return self.apply("homotopy")

    def simplify(self) -> Form:
        """Returns the same value in a normal form, in which zero is 0."""
        return self.apply("simplify")

    def evaluate(self, vectors: Array) -> Any:
        """Returns the value on the columns of a matrix: a float, a Fraction, or a scalar field."""
        return self.apply("evaluate", vectors)._plain()

    def inner(self, other: Scalar) -> Any:
        """Returns the Euclidean inner product, as `evaluate` does its value."""
        return self.apply("kinner", other)._plain()

    def norm(self) -> float:
        """Returns the Euclidean norm of the coefficients."""
        return float(self.apply("norm")._plain())

    def __float__(self) -> float:
        value = self._plain()
        return float(call("rounded", self._held) if isinstance(value, Form) else value)

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    @property
    def real(self) -> Form:
        """The real part."""
        return self.apply("re")

    @property
    def imag(self) -> Form:
        """The imaginary part."""
        return self.apply("im")

    def conjugate(self) -> Form:
        """Returns the complex conjugate."""
        return self.apply("conj")

    def assuming(self, ranges: str) -> Form:
        """Returns the same value under ranges such as ``"r > 0, 0 < θ < pi"``.

        Results made from it keep them: `simplify` and `hodge` use them, and an integral over a
        domain that breaks one is refused.
        """
        return Form(call("parseLike", f"assume({ranges})", self._held))

    def distribute(self) -> Form:
        """Returns the same value with its terms held by Spark."""
        return Form(call("placed", self._held, True))

    def collect(self) -> Form:
        """Returns the same value with its terms held by the driver."""
        return Form(call("placed", self._held, False))

    def to_pandas(self) -> pd.DataFrame:
        """Returns the columns index and coefficient. A coefficient that varies is a formula."""
        return _tables.to_pandas(json.loads(call("json", self._held)))

    def to_spark(self) -> DataFrame:
        """Returns the terms as a Spark table. They pass through neither Python nor the driver."""
        return DataFrame(call("toDataset", self._held), bridge()[0])

    def write(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Stores the value as .csv, .tsv or .txt, or under any other name as Parquet."""
        call("write", self._held, located(path), overwrite)


def _apply(template: str, *arguments: object) -> Form:
    """Evaluates a template. Only numbers are written into it; text is parsed on its own."""
    operands: list[Any] = []
    first = next((one._held for one in _flat(arguments) if isinstance(one, Form)), None)

    def named(operand: Any) -> str:
        operands.append(operand)
        return f"v{len(operands) - 1}"

    def written(value: object) -> str:
        if isinstance(value, Form):
            return named(value._held)
        if isinstance(value, str):
            return named(call("parseLike", value, first))
        if isinstance(value, Rational):
            return f"({value.numerator}/{value.denominator})"
        if isinstance(value, Real) and math.isfinite(value):
            return f"({float(value)!r})"
        if isinstance(value, complex):
            # The user may have given the name i to a coordinate or a symbol.
            return f"({written(value.real)} + {written(value.imag)} * {written(form('i'))})"
        if isinstance(value, np.ndarray) and value.dtype.kind == "f" and value.ndim in (1, 2):
            columns = value.shape[1] if value.ndim == 2 else 0
            return named(call("array", bytearray(value.astype("<f8").tobytes()), columns))
        if isinstance(value, (np.ndarray, pd.DataFrame, pd.Series)):
            return written(np.asarray(value).tolist())
        if isinstance(value, (list, tuple, range)):
            return "[" + ", ".join(map(written, value)) + "]"
        raise StokesError(f"expected a form, a finite number, a vector or a matrix, not {value!r}")

    return Form(call("apply", template.format(*map(written, arguments)), operands))


def _flat(values: Iterable[object]) -> Iterable[object]:
    for value in values:
        yield from _flat(value) if isinstance(value, (list, tuple)) else [value]


def names_of(values: Iterable[object]) -> str:
    """The names of the coordinates in the first of some values that has any."""
    forms = (one for one in _flat(values) if isinstance(one, Form))
    return next(filter(None, (",".join(one._held.notation().names()) for one in forms)), "")


def wedge(*factors: Scalar) -> Form:
    """Returns the wedge product of some forms, in order."""
    return _apply("wedge(" + ", ".join(["{}"] * len(factors)) + ")", *factors)


def array(rows: Array, **options: Any) -> Form:
    """Returns a vector or a matrix of scalars or forms. The keywords are those of `form`."""

    def read(entry: Any) -> Any:
        if isinstance(entry, (list, tuple)):
            return [read(one) for one in entry]
        return form(entry, **options) if options else entry

    return _apply("{}", read(rows.tolist() if options and isinstance(rows, np.ndarray) else rows))


def form(
    source: Any,
    *,
    exact: bool = False,
    modulus: int | None = None,
    vars: str | Sequence[str] = "",
    degree: int | None = None,
    seed: int = 0,
) -> Form:
    """Returns the form or the field that a source gives.

    Args:
        source: Text such as ``"x dy - y dx"``; a number; a form, to be converted or renamed; the
            path of a stored value; or a table of pandas or Spark with the columns ``index,
            coefficient`` or ``i1, ..., ik, coefficient``. A string is a path if it is a URI, starts
            with ``/`` or ``./``, or ends in ``.csv``, ``.tsv``, ``.txt`` or ``.parquet``.
        exact: Whether to compute in rationals, so that 0.1 is 1/10. Fractions imply it.
        modulus: A prime to compute modulo.
        vars: Names for the coordinates.
        degree: That of a table which may have no rows.
        seed: The seed of ``rform``.
    """
    return _read(source, False, _modulus(exact, modulus), _names(vars), degree, seed)


def tensor(
    source: Any, *, exact: bool = False, modulus: int | None = None, degree: int | None = None
) -> Form:
    """Returns a tensor, from text such as ``"phi1 * phi2"`` or as `form` reads other sources."""
    return _read(source, True, _modulus(exact, modulus), "", degree, 0)


def _modulus(exact: bool, modulus: int | None) -> int:
    """The JVM takes -1 for doubles and 0 for rationals."""
    if modulus is not None and modulus < 2:
        raise StokesError(f"the modulus must be a prime, but it is {modulus}")
    return int(modulus) if modulus is not None else 0 if exact else -1


def _names(names: str | Sequence[str]) -> str:
    return names if isinstance(names, str) else ",".join(names)


def is_path(source: object) -> bool:
    """Whether a source names a file, and is no formula."""
    pattern = r"([a-z][a-z0-9+.-]*:|\.{0,2})/.*|.*\.(csv|tsv|txt|parquet)(\.gz|/)?"
    return isinstance(source, os.PathLike) or (
        isinstance(source, str) and re.fullmatch(pattern, source) is not None
    )


def _read(
    source: Any, is_tensor: bool, modulus: int, names: str, degree: int | None, seed: int
) -> Form:
    if isinstance(source, complex):
        source = _apply("{}", source)
    if isinstance(source, Form):
        return Form(call("converted", source._held, modulus, names))
    if is_path(source):
        return Form(call("read", located(source), modulus, names))
    if isinstance(source, (str, Real)):
        modulus = max(modulus, 0) if isinstance(source, Fraction) else modulus
        return Form(call("parse", str(source), modulus, names, seed))
    if isinstance(source, DataFrame):
        bridge()
        return Form(
            call(
                "readTable",
                source._jdf,
                is_tensor,
                -1 if degree is None else degree,
                modulus,
                names,
            )
        )
    if not isinstance(source, pd.DataFrame):
        raise StokesError(f"expected text, a path or a table, not a {type(source).__name__}")
    rows = _tables.rows(source)
    modulus = max(modulus, 0) if _tables.is_exact(source) else modulus
    if not any(isinstance(value, str) for value in source["coefficient"]):
        return Form(call("readText", _tables.to_csv(source, degree), is_tensor, modulus, names))
    basis = "{} * ktensor([{}])" if is_tensor else "{} * kform([{}])"
    scalars = [_read(value, False, modulus, names, None, seed) for value in source["coefficient"]]
    terms = [_apply(basis, scalar, row) if row else scalar for scalar, row in zip(scalars, rows)]
    return _apply(" + ".join(["{}"] * len(terms)), *terms)
