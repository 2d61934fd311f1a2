"""The stage in PySpark's pipelines."""

import json
import subprocess
import sys

import numpy as np
import pytest
from pyspark.ml import Pipeline
from pyspark.ml.evaluation import RegressionEvaluator
from pyspark.ml.feature import SQLTransformer
from pyspark.ml.linalg import Vectors
from pyspark.ml.tuning import CrossValidator, CrossValidatorModel, ParamGridBuilder
from pyspark.sql import SparkSession

import unmix.spark
from unmix.spark import Unmixer, UnmixerModel

SETTINGS = {"spark.master": "local[1]", "spark.ui.enabled": "false",
            "spark.driver.host": "127.0.0.1", "spark.sql.shuffle.partitions": "1",
            "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1"}

LOAD_AND_APPLY = """
import json, sys
from pyspark.ml import PipelineModel
from pyspark.sql import SparkSession
import unmix.spark

settings, model, image = sys.argv[1:]
spark = SparkSession.builder.config(map=json.loads(settings)).getOrCreate()
rows = PipelineModel.load(model).transform(spark.read.format("unmix").load(image))
print(json.dumps([list(row.abundances) for row in rows.select("abundances").collect()]))
"""


@pytest.fixture(scope="module")
def settings():
    return SETTINGS | {"spark.jars": unmix.spark.jar()}


@pytest.fixture(scope="module")
def pixels(scene, settings):
    with SparkSession.builder.config(map=settings).getOrCreate() as spark:
        yield spark.read.format("unmix").load(str(scene.file)).cache()


def abundances(rows):
    return np.array([row.abundances for row in
                     rows.where("features IS NOT NULL").select("abundances").collect()])


def test_a_pipeline_is_fitted_saved_and_applied_in_a_new_process(pixels, scene, settings, tmp_path):
    valid = SQLTransformer(statement="SELECT * FROM __THIS__ WHERE features IS NOT NULL")
    model = Pipeline(stages=[valid, Unmixer(rank=4, avgMaterials=2.5, seed=2**40)]).fit(pixels)
    model.save(str(tmp_path / "model"))
    done = subprocess.run([sys.executable, "-c", LOAD_AND_APPLY, json.dumps(settings),
                           tmp_path / "model", scene.file], stdout=subprocess.PIPE, check=True)
    found = np.array(json.loads(done.stdout.splitlines()[-1]))
    np.testing.assert_array_equal(found, abundances(model.transform(pixels)))
    assert 2.4 < np.count_nonzero(found) / len(found) <= 2.5
    np.testing.assert_allclose(found @ model.stages[1].getEndmembers().toArray().T,
                               scene.cube.stack(at=("y", "x")).dropna("at").T, atol=0.03)


def test_cross_validation_chooses_and_is_saved(pixels, scene, tmp_path):
    stage = Unmixer(endmembers=scene.spectra.values).setNames(list(scene.spectra))
    search = CrossValidator(
        estimator=Pipeline(stages=[stage]), numFolds=2, seed=0,
        estimatorParamMaps=ParamGridBuilder().addGrid(stage.maxMaterials, [1, 4])
        .addGrid(stage.solver, ["auto"]).build(),
        evaluator=RegressionEvaluator(predictionCol="residual", labelCol="zero"))
    rows = pixels.where("features IS NOT NULL").selectExpr("features", "0.0D AS zero")
    search.fit(rows).save(str(tmp_path / "search"))
    loaded = CrossValidatorModel.load(str(tmp_path / "search"))
    assert loaded.avgMetrics[0] > 100 * loaded.avgMetrics[1]
    best = loaded.bestModel.stages[0]
    assert (best.getMaxMaterials(), best.getNames()) == (4, list(scene.spectra))
    assert best.verdict == "sound"
    assert loaded.getEstimator().getStages()[0].getEndmembers() == stage.getEndmembers()
    np.testing.assert_allclose(abundances(loaded.transform(rows)),
                               scene.truth.stack(at=("y", "x")).dropna("at").T, atol=0.01)


def test_a_model_keeps_what_it_learned_from_a_library(pixels, scene):
    library = np.c_[np.linspace(0.9, 0, 24) ** 9, scene.spectra]
    model = Unmixer(library=library, names=["absent", *scene.spectra], rank=4,
                    solver="auto").fit(pixels)
    assert sorted(model.getNames()) == sorted(scene.spectra)
    assert sorted(model.getChosen()) == [1, 2, 3, 4]
    assert abundances(model.transform(pixels)).shape == (599, 4)


def test_fixed_spectra_and_a_transform(pixels, scene):
    known = scene.spectra[["NA"]]
    model = Unmixer(rank=4, names=["NA"]).setFixed(known.values).fit(pixels)
    np.testing.assert_array_equal(model.getEndmembers().toArray()[:, 0], known["NA"])
    stage = Unmixer(endmembers=scene.spectra.values, transform="absorbance", dense=True)
    first = stage.fit(pixels).setOutputCol("shares").copy().transform(pixels).first()
    error = np.log10(first.features) - np.log10(scene.spectra) @ first.shares.toArray()
    assert first.residual == pytest.approx(np.sqrt(np.mean(error ** 2)), rel=1e-4)


def test_a_poor_fit_warns(pixels, scene):
    with pytest.warns(unmix.VerdictWarning, match="verdict is poor"):
        Unmixer(endmembers=scene.spectra.values[:, :2]).fit(pixels)


def test_a_result_loads_as_a_model(pixels, home):
    result = unmix.open(home / "jobs/src/test/resources/release-3d36e86/spectra")
    model = UnmixerModel.load(str(result.path))
    np.testing.assert_array_equal(model.getEndmembers().toArray(), result.endmembers)
    assert model.verdict is None


def test_parameters_are_checked(pixels):
    with pytest.raises(TypeError, match="no parameter 'avg_materials'.*avgMaterials"):
        Unmixer(avg_materials=2)
    with pytest.raises(TypeError, match="endmembers"):
        Unmixer(endmembers=Vectors.dense(1, 2))
    assert Unmixer(factors=[1, 2.5]).getFactors() == "1,2.5"
    assert not Unmixer(rank=3).setRank(None).isSet("rank")
    assert "default: fgnsr" in Unmixer().explainParam("extractor")
