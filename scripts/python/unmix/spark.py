"""Unmix's estimator and model for PySpark's pipelines.

    spark = SparkSession.builder.config("spark.jars", unmix.spark.jar()).getOrCreate()
    pixels = spark.read.format("unmix").load("scene.tif")
    model = unmix.spark.Unmixer(rank=4, avgMaterials=1.8).fit(pixels)

The parameters are those of the Java stage; `explainParams()` lists them. Import this module
before loading a pipeline that holds either class.
"""

import sys
import warnings
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from pyspark.ml.linalg import DenseMatrix, Matrix
from pyspark.ml.param import Param, TypeConverters
from pyspark.ml.util import JavaMLReadable, JavaMLReader, JavaMLWritable
from pyspark.ml.wrapper import JavaEstimator, JavaModel, JavaParams
from pyspark.sql import DataFrame

from . import _launcher
from ._errors import UnmixError, VerdictWarning

__all__ = ["Unmixer", "UnmixerModel", "jar"]

_PACKAGE = "io.unmix.ml"
_LEARNED = ("classes", "endmembers", "names", "solver")

# PySpark loads a saved stage by importing its Java class's name. `io` is a standard module
# and no package, but an import looks for the whole name in this table first.
sys.modules[_PACKAGE] = sys.modules[__name__]


def jar() -> str:
    """The path of unmix.jar, for `spark.jars`. In a checkout, it is built if it is stale."""
    return str(_launcher.jar(_launcher.find()))


def _text_or_matrix(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.ndim == 2:
        return DenseMatrix(value.shape[0], value.shape[1], value.ravel(order="F"))
    if isinstance(value, (str, Matrix)):
        return value
    if isinstance(value, (list, tuple, np.ndarray)) and np.ndim(value) == 1:
        return ",".join(map(str, value))
    raise TypeError(f"Expected text, or a Matrix or NumPy array of bands by spectra, got {value!r}")


_CONVERTERS: dict[str, Callable[[Any], Any]] = {
    "BooleanParam": TypeConverters.toBoolean,
    "IntParam": TypeConverters.toInt,
    "LongParam": TypeConverters.toInt,
    "DoubleParam": TypeConverters.toFloat,
    "IntArrayParam": TypeConverters.toListInt,
    "DoubleArrayParam": TypeConverters.toListFloat,
    "StringArrayParam": TypeConverters.toListString,
}


class _Reader(JavaMLReader[Any]):
    @classmethod
    def _java_loader_class(cls, clazz: Any) -> str:
        return f"{_PACKAGE}.{clazz.__name__}"

    @classmethod
    def _load_java_obj(cls, clazz: Any) -> Any:
        found = super()._load_java_obj(clazz)
        if type(found).__name__ == "JavaPackage":
            raise UnmixError("This Spark session lacks unmix.jar. Start it with "
                             ".config('spark.jars', unmix.spark.jar()), or with --jars.")
        return found


class _Stage(JavaParams, JavaMLReadable[Any], JavaMLWritable):
    """Has the parameters of its Java object, each with the usual getter and setter."""

    def _create_params_from_java(self) -> None:
        assert self._java_obj is not None
        for java in self._java_obj.params():
            name = java.name()
            if not hasattr(self, name):
                convert = _CONVERTERS.get(java.getClass().getSimpleName(), _text_or_matrix)
                setattr(self, name, Param(self, name, java.doc(), convert))
        self._params = None

    def _transfer_params_from_java(self) -> None:
        # A saved stage brings the defaults of its day.
        self._defaultParamMap = {}
        super()._transfer_params_from_java()

    def __getattr__(self, name: str) -> Any:
        param = self.__dict__.get(name[3:4].lower() + name[4:])
        if isinstance(param, Param) and name.startswith("get"):
            return lambda: self.getOrDefault(param)
        if isinstance(param, Param) and name.startswith("set"):
            return lambda value: self.setParams(**{param.name: value})
        raise AttributeError(f"{type(self).__name__} has no attribute '{name}'")

    def setParams(self, **params: Any) -> Any:
        """Sets parameters by name. None unsets one."""
        for name, value in params.items():
            if not self.hasParam(name):
                raise TypeError(f"{type(self).__name__} has no parameter '{name}'. It has: "
                                + ", ".join(param.name for param in self.params))
            if value is None:
                self.clear(self.getParam(name))
            else:
                self._set(**{name: value})
        return self

    @classmethod
    def read(cls) -> _Reader:
        return _Reader(cls)


class UnmixerModel(_Stage, JavaModel):
    """Adds each row's abundances and residual. `load` also takes a result's directory."""

    #: The estimator's values of the parameters that fitting replaces.
    _given: Mapping[str, Any] = {}

    def copy(self, extra: Any = None) -> "UnmixerModel":
        """A grid search hands the estimator's values to the model, which keeps what it learned."""
        return super().copy({
            param: value for param, value in (extra or {}).items()
            if param.name not in self._given
            or param.typeConverter(value) != self._given[param.name]})

    @property
    def verdict(self) -> str | None:
        """On the training rows: `sound`, `doubtful` or `poor`. None if it is not known."""
        found = self._verdict()
        return str(found.level()) if found else None

    def _verdict(self) -> Any:
        assert self._java_obj is not None
        diagnostics = self._java_obj.diagnostics().orElse(None)
        return diagnostics and diagnostics.verdict()


class Unmixer(_Stage, JavaEstimator[UnmixerModel]):
    """Finds the endmembers of a column of spectra, and learns how sparse their abundances are."""

    def __init__(self, **params: Any) -> None:
        super().__init__()
        self._java_obj = _Reader._load_java_obj(Unmixer)(self.uid)
        self._create_params_from_java()
        self._transfer_params_from_java()
        self.setParams(**params)

    def _create_model(self, java_model: Any) -> UnmixerModel:
        model = UnmixerModel(java_model)
        model._transfer_params_from_java()
        return model

    def _fit(self, dataset: DataFrame) -> UnmixerModel:
        # PySpark would go on to copy these parameters over the spectra and names that were learned.
        model = self._create_model(self._fit_java(dataset))
        model._given = {name: self.getOrDefault(name) for name in _LEARNED if self.isSet(name)}
        if model.verdict not in ("sound", None):
            findings = " ".join(finding.text() for finding in model._verdict().findings())
            warnings.warn(f"The verdict is {model.verdict}. {findings}", VerdictWarning, 3)
        return model
