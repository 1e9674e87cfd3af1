"""The SQL functions as Column functions, for tables with a small form in each row.

They work on classic sessions and over Spark Connect, once `stokes.session` or `stokes.configure`
has named the catalog. A string names a column, as in ``pyspark.sql.functions``; numbers, lists
and forms are constants.
"""

from typing import Any

from pyspark.sql import Column, functions

from stokes._forms import Form
from stokes._session import call

ColumnOrName = Column | str


def _column(value: Any) -> Column:
    if isinstance(value, (Column, str)):
        return functions.col(value) if isinstance(value, str) else value
    if isinstance(value, Form):
        return form(functions.lit(call("text", value._held)))
    if hasattr(value, "__len__"):
        return functions.array(*map(_column, value))
    return functions.lit(float(value))


def _call(name: str, *arguments: Any) -> Column:
    shown = ", ".join(one if isinstance(one, str) else "..." for one in arguments)
    result = functions.call_function("stokes." + name, *map(_column, arguments))
    return result.alias(f"{name}({shown})")


def form(text: ColumnOrName) -> Column:
    """Returns the form that an expression gives. Its coefficients must be constant."""
    return _call("form", text)


def format(f: ColumnOrName) -> Column:
    """Returns all the terms of a form as text."""
    return _call("format", f)


def wedge(f: ColumnOrName | Form, g: ColumnOrName | Form) -> Column:
    """Returns f ∧ g."""
    return _call("wedge", f, g)


def plus(f: ColumnOrName | Form, g: ColumnOrName | Form) -> Column:
    """Returns f + g."""
    return _call("plus", f, g)


def times(f: ColumnOrName, factor: ColumnOrName | float) -> Column:
    """Returns a form times a number."""
    return _call("times", f, factor)


def hodge(f: ColumnOrName, dimension: ColumnOrName | int) -> Column:
    """Returns the Euclidean Hodge star."""
    return _call("hodge", f, dimension)


def contract(f: ColumnOrName, vector: Any) -> Column:
    """Returns a form with a vector in its first slot."""
    return _call("contract", f, vector)


def pullback(f: ColumnOrName, rows: Any) -> Column:
    """Returns a form with each dx_i replaced by the combination in row i."""
    return _call("pullback", f, rows)


def evaluate(f: ColumnOrName | Form, vectors: Any) -> Column:
    """Returns the value of a k-form on an array of k vectors."""
    return _call("evaluate", f, vectors)


def inner(f: ColumnOrName | Form, g: ColumnOrName | Form) -> Column:
    """Returns the Euclidean inner product."""
    return _call("inner", f, g)


def norm(f: ColumnOrName) -> Column:
    """Returns the Euclidean norm."""
    return _call("norm", f)


def sum(f: ColumnOrName) -> Column:
    """Returns the sum of a group's forms. It skips nulls."""
    return _call("sum", f)
