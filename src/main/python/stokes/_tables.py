"""Small tables of terms, to and from pandas."""

import re
from collections.abc import Iterable
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any

import pandas as pd

from stokes._errors import StokesError


def number(value: Any) -> Any:
    """A value of the JSON, in which an exact number is a string, as a Python value."""
    if isinstance(value, list):
        return [number(entry) for entry in value]
    exact = isinstance(value, str) and re.fullmatch(r"-?[0-9]+(/[0-9]+)?", value)
    return Fraction(value) if exact else value


def to_pandas(value: dict[str, Any]) -> pd.DataFrame:
    """The terms of a value's JSON. A coefficient that varies is a formula."""
    if "imaginary" in value:
        value = {"value": complex(value["value"], value["imaginary"])}
    terms = [
        (tuple(term["index"]), number(term["coefficient"]))
        for part in value.get("parts", [value])
        for term in part.get("terms", [{"index": [], "coefficient": part.get("value")}])
    ]
    return pd.DataFrame(terms, columns=["index", "coefficient"])


def rows(table: pd.DataFrame) -> list[list[Any]]:
    """The index rows of a table with the column index, or with i1 to ik."""
    slots = [name for name in table.columns if re.fullmatch(r"i[0-9]+", str(name))]
    if "coefficient" not in table.columns or not (slots or "index" in table.columns):
        raise StokesError(
            "expected the columns index and coefficient, or i1, ..., ik and coefficient, but found"
            f" {list(table.columns)}"
        )
    if "index" in table.columns:
        return [list(row) if isinstance(row, Iterable) else [row] for row in table["index"]]
    expected = [f"i{slot + 1}" for slot in range(len(slots))]
    if set(slots) != set(expected):
        raise StokesError(f"expected the columns {expected}, but found {slots}")
    return list(table[expected].to_numpy(dtype=object).tolist())


def is_exact(table: pd.DataFrame) -> bool:
    """Whether a table has fractions, or whole numbers that a double would round."""
    return any(
        isinstance(value, Fraction) or (isinstance(value, Integral) and abs(int(value)) > 2**53)
        for value in table["coefficient"]
    )


def to_csv(table: pd.DataFrame, degree: int | None) -> str:
    """A table of numbers as the CSV that the JVM reads."""
    indices = rows(table)
    if degree is None and not indices:
        raise StokesError("the table has no rows, so give its degree")
    degree = len(indices[0]) if degree is None else degree
    powers = [name for name in table.columns if re.fullmatch(r"p[0-9]+", str(name))]
    lines = [",".join([*(f"i{slot + 1}" for slot in range(degree)), *powers, "coefficient"])]
    others = table[[*powers, "coefficient"]].itertuples(index=False)
    for place, (index, rest) in enumerate(zip(indices, others)):
        cells = [*index, *rest]
        if len(index) != degree or not all(isinstance(c, Real) and c == c for c in cells):
            raise StokesError(f"row {place}: expected {degree} indices and a number, not {cells}")
        lines.append(",".join(map(_cell, cells)))
    return "\n".join(lines)


def _cell(value: Any) -> str:
    """With an exponent, 1.125 cannot be taken for a number of thousands."""
    if isinstance(value, Rational):
        return str(value)
    text = repr(float(value))
    return text if "e" in text or "inf" in text else text + "e0"
