"""Forms, their tables, and the functions on columns."""

import copy
import itertools
import math
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from pyspark.ml import Pipeline, PipelineModel
from pyspark.ml.feature import VectorAssembler
from pyspark.sql import functions

import stokes
from stokes import StokesError, form
from stokes.ml import FormEvaluator


def test_operators():
    dx, dy = form("dx"), form("dy")
    assert (2 * dx - dy / 4) ^ (np.float32(3) * dy + dx) == form("6.25 dx^dy")
    assert dx ^ dx + dy == dx ^ (dx + dy) != (dx ^ dy) * -1
    assert sum([dx, dy, dx]).times(2) == form("4 dx + 2 dy")
    assert dx != dx ^ dy and dx ^ dx == 0 and dx != "dx"
    assert form("sin(x)^2 dy") + "cos(x)^2 dy" == dy
    assert form(3).d() == 0 and form("x y").d() == form("y dx + x dy")
    assert (form("dx^dy + dz^dx4") ** 2).to_pandas().values.tolist() == [[(1, 2, 3, 4), 2.0]]
    assert (stokes.tensor("phi1") * stokes.tensor("phi2")).alt().to_form() == form("dx^dy / 2")


@pytest.mark.parametrize("seed", range(3))
def test_evaluation_is_a_sum_of_minors(seed):
    random = np.random.default_rng(seed)
    rows = list(itertools.combinations(range(1, 6), 3))
    table = pd.DataFrame({"index": rows, "coefficient": random.normal(size=len(rows))})
    vectors, matrix = random.normal(size=(4, 3)), random.normal(size=(4, 5)).T
    moved = matrix @ vectors
    expected = sum(c * np.linalg.det(moved[np.array(row) - 1]) for row, c in table.values)
    assert form(table).pullback(matrix).evaluate(vectors) == pytest.approx(expected, rel=1e-12)
    assert form(table).to_pandas().equals(table)


def test_exact_numbers_are_fractions():
    third = form("dx/3 + 0.1 dy", exact=True)
    assert third.evaluate([[1], [Fraction(1, 7)]]) == Fraction(1, 3) + Fraction(1, 70)
    assert third.evaluate(np.array([[0.0], [0.3]])) == Fraction(3, 100)
    assert list(third.to_pandas().coefficient) == [Fraction(1, 3), Fraction(1, 10)]
    assert form(third.to_pandas()) == third == form(third.to_spark())
    assert (third * 3**80).inner(form("dx")) == 3**79
    assert repr(form("5 dx", modulus=7) * 3) == "dx1"
    with pytest.raises(StokesError, match="cannot combine"):
        third + form("dx", modulus=7)


def test_constants_stay_exact_when_they_meet_exact_numbers():
    dx = form("dx", exact=True)
    for text in ("sqrt(2)", "pi/3", "1 + 2i", "x/7"):
        expected = repr(form(f"({text}) dx", exact=True))
        assert repr(form(text) * dx) == repr(form(form(f"({text}) dx"), exact=True)) == expected
    assert repr(stokes.tensor("sqrt(2) phi1") * form(1, exact=True)) == "sqrt(2) phi1"
    assert repr(form(form("dx/3"), modulus=7)) == "5 dx1"
    assert repr((dx * "sqrt(2)").distribute()) == "sqrt(2) dx1"
    assert (dx + "dy").norm() == math.sqrt(2)
    assert stokes.integrate(form("dx/3"), box=[(0, 1)], method="exact").rational == Fraction(1, 3)
    # Ranks see that the weights 1/3, 2/3 and -1 add up to 0.
    weights = [0, form("dx1^dx2/3"), form("2 dx1^dx3/3"), form("-dx1^dx4")]
    assert stokes.betti(weights) == [1, 1, 0, 1, 1]


def test_the_names_of_a_user_mean_only_what_the_user_said():
    speed = form("symbols(v0, v1)\nv0 x")
    assert ((speed + 1) * "v0").apply("subs", "v0", 2) == form("4 x + 2")
    assert form(speed, exact=True).apply("subs", "v0", 3).at([1]).inner(1) == Fraction(3)
    assert (form("dj", vars="i,j") * 1j).imag == form("dy")
    assert (form("1e-20 x").d() * 1e20)[1] == 1
    with pytest.warns(stokes.StokesWarning, match="t, r are taken for r, t"):
        form("dr", vars="r,t") + form("dr", vars="t,r")
    polar = stokes.array(["r cos(t)", "r sin(t)"], vars="r,t")
    assert repr(form("du^dv", vars="u,v").pullback(polar)) == "r dr^dt"
    for mapping in (polar, [polar[1], polar[2]]):
        disc = stokes.integrate("dx^dy", box=[(0, 1), (0, 3)], map=mapping)
        assert disc.value == pytest.approx(1.5)


def test_what_python_does_with_any_value():
    omega = form("x dx^dy + 2 dy^dz")
    assert omega[2, 1] == form("-x") and omega[1, 3] == 0
    assert abs(form("3 dx + 4 dy")) == 5 and (2 ** form("x")).at([3]) == 8
    assert form(1 + 2j) == 1 + 2j == form(1 + 2j).to_pandas().coefficient[0]
    assert copy.deepcopy([omega]) == [omega]


def test_fields_keep_their_names():
    area = form("dx^dy").pullback(["x cos(y)", "x sin(y)"]).simplify()
    assert area == form("x dx^dy") == form(area.to_pandas())
    polar = form("r^2 dθ", vars=["r", "θ"])
    assert repr(polar.d().contract(["r", 0])) == "2 r^2 dθ"
    assert polar._repr_latex_().startswith("$") and "r^{2}" in polar.latex()


def test_tables_of_spark_in_both_layouts(spark, tmp_path):
    wide = spark.createDataFrame(
        [(2, 1, 1.125), (1, 3, 2.0)], "i1 int, i2 long, coefficient double"
    )
    expected = form("-1.125 dx^dy + 2 dx^dz")
    assert form(wide) == form(wide.toPandas()) == expected
    product = form(wide) ^ form("dx4").distribute()
    assert product.to_spark().columns == ["index", "coefficient"]
    assert form(product.to_spark()).collect() == expected.wedge("dx4")
    assert form(wide.limit(0), degree=2).degree == 2
    powers = spark.createDataFrame([(1, 0, 2, 3.0)], "i1 int, p1 int, p2 int, coefficient double")
    assert form(powers).d() == form("-6 y dx^dy")
    for name in ("a.csv", "b"):
        product.write(tmp_path / name)
        assert form(tmp_path / name) == form(str(tmp_path / name)) == product


@pytest.mark.parametrize(
    "work, message",
    [
        (lambda: form("dx +"), "column 5"),
        (lambda: form("dx") + form("dx^dy"), "cannot add a 1-form and a 2-form"),
        (lambda: form("dx") * float("nan"), "finite"),
        (lambda: form("dx").evaluate(np.array([[np.inf]])), "finite"),
        (lambda: form("dx") + "dy) + (dz", "column 3"),
        (lambda: form("dx").apply("d(dx) + d"), "not the name"),
        (lambda: form("/no/such.csv"), "no such file"),
        (lambda: form(pd.DataFrame({"a": [1]})), "columns"),
        (lambda: form(pd.DataFrame({"i1": [0], "coefficient": [1.0]})), "start at 1"),
        (lambda: form(pd.DataFrame({"i1": [1], "coefficient": [None]})), "row 0"),
        (lambda: form(stokes.session().range(1)), "index"),
        (lambda: form({}), "dict"),
        (lambda: pickle.dumps(form("dx")), "cannot be pickled"),
        (lambda: form(form("sqrt(2) dx"), modulus=7), "no meaning modulo 7"),
        (lambda: stokes.integrate(form("8 dx", modulus=7), box=[(0, 1)]), "found residues"),
    ],
)
def test_bad_input_has_our_message_alone(work, message):
    with pytest.raises(StokesError, match=message) as raised:
        work()
    assert "\tat " not in str(raised.value) and raised.value.__cause__ is None


def test_column_functions(spark):
    sql = stokes.sql
    table = spark.createDataFrame([("dx + 2 dy",), ("3 dz",)], "text string")
    forms = table.select(sql.form("text").alias("f"))
    both = forms.select(sql.wedge("f", sql.form(functions.lit("dy"))).alias("g"))
    assert both.select(sql.format(sql.hodge(sql.sum("g"), 3))).first()[0] == "-3 dx1 + dx3"
    assert forms.select(sql.inner("f", form("dy/4"))).first()[0] == 0.5
    values = forms.select(sql.evaluate("f", np.array([[1, 1, 2]])), sql.norm("f"))
    assert values.columns == ["evaluate(f, ...)", "norm(f)"]
    assert [row[0] for row in values.collect()] == [3.0, 6.0]


def test_a_pipeline_saves_and_loads(spark, tmp_path):
    points = spark.createDataFrame([(1.0, 2.0, 3.0, 5.0)], "a double, b double, c double, d double")
    stages = [
        VectorAssembler(inputCols=["a", "b"], outputCol="u"),
        VectorAssembler(inputCols=["c", "d"], outputCol="v"),
        FormEvaluator("2 dx^dy", ["u", "v"], "area"),
    ]
    Pipeline(stages=stages).fit(points).save(str(tmp_path / "model"))
    model = PipelineModel.load(str(tmp_path / "model"))
    assert model.transform(points).first().area == -2.0
    stages[2].save(str(tmp_path / "stage"))
    assert FormEvaluator.load(str(tmp_path / "stage")).getForm() == form("2 dx^dy")
    exact = FormEvaluator(form("dy/4", exact=True), "vector")
    assert exact.transform(stages[0].transform(points).toDF(*"abcd", "vector")).first().value == 0.5
    with pytest.raises(StokesError, match="'u'"):
        stages[2].transform(points)
