"""Forms as stages of a Pipeline."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pyspark.ml.param import Param, Params, TypeConverters
from pyspark.ml.param.shared import HasInputCols, HasOutputCol
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaTransformer
from pyspark.sql import DataFrame

from stokes import _forms
from stokes._session import bridge, call, refusals

_JAVA_CLASS = "dev.stokes.ml.FormEvaluator"


class _Reader(JavaMLReader["FormEvaluator"]):
    @classmethod
    def _java_loader_class(cls, clazz: Any) -> str:
        return _JAVA_CLASS


class FormEvaluator(
    JavaTransformer, HasInputCols, HasOutputCol, JavaMLReadable["FormEvaluator"], JavaMLWritable
):
    """Evaluates a k-form or a k-tensor on k vector columns of each row.

    It saves and loads with its Pipeline, in the same files as the stage of Java and Scala.
    """

    form: Param[str] = Param(
        Params._dummy(), "form", "the form or tensor, as a table", TypeConverters.toString
    )

    def __init__(
        self,
        form: _forms.Form | str | None = None,
        inputCols: Sequence[str] | None = None,
        outputCol: str = "value",
    ) -> None:
        super().__init__()
        bridge()
        self._java_obj = self._new_java_obj(_JAVA_CLASS, self.uid)
        self.setOutputCol(outputCol)
        if form is not None:
            self.setForm(form)
        if inputCols is not None:
            self.setInputCols(inputCols)

    def setForm(self, value: _forms.Form | str) -> FormEvaluator:
        """Sets the form or tensor, whose coefficients must be constant."""
        return self._set(form=call("table", _forms.form(value)._held))

    def getForm(self) -> _forms.Form:
        """Returns the form or tensor."""
        return _forms.Form(call("readText", self.getOrDefault(self.form), False, -1, ""))

    def setInputCols(self, value: Sequence[str]) -> FormEvaluator:
        """Sets the vector columns, one for each slot in order."""
        return self._set(inputCols=[value] if isinstance(value, str) else list(value))

    def setOutputCol(self, value: str) -> FormEvaluator:
        """Sets the output column."""
        return self._set(outputCol=value)

    def _transform(self, dataset: DataFrame) -> DataFrame:
        with refusals():
            return super()._transform(dataset)

    @classmethod
    def read(cls) -> JavaMLReader[FormEvaluator]:
        """Returns the reader of a stage that was saved on its own."""
        bridge()
        return _Reader(cls)
