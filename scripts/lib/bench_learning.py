"""A learned map of a full Landsat scene, against --cover and against scikit-learn's regressors."""

import time
from pathlib import Path
from statistics import median
from typing import Iterator, Sequence

import numpy as np
from osgeo import gdal

from workbench import REPEATS, kernel_java, landsat, run, table, unmix

SIZE = 7680
PLOTS = 200
TIMED_PIXELS = 50_000


def plots(made: Path, file: Path) -> tuple[np.ndarray, np.ndarray]:
    """Writes plots from all over the scene; returns their spectra and fractions."""
    truth = gdal.Open(str(made / "truth.tif"))
    bands = [gdal.Open(str(band)) for band in sorted((made / "product").glob("*_SR_B?.TIF"))]
    rows: list[list[float]] = []
    spectra = []
    for sample, line in np.random.default_rng(0).integers(0, SIZE, (4 * PLOTS, 2)).tolist():
        percent = truth.ReadAsArray(sample, line, 1, 1).ravel()
        if percent[0] <= 100 and len(rows) < PLOTS:
            place = gdal.ApplyGeoTransform(truth.GetGeoTransform(), sample + 0.5, line + 0.5)
            rows.append([*place, *percent])
            spectra.append([band.ReadAsArray(sample, line, 1, 1).item() for band in bands])
    np.savetxt(file, rows, "%d", ",", header="x,y,npv,pv,soil", comments="")
    return np.array(spectra) * 2.75e-5 - 0.2, np.array(rows)[:, 2:] / 100


def regressors(spectra: np.ndarray, fractions: np.ndarray,
               pixels: np.ndarray) -> Iterator[Sequence[object]]:
    """Each one's time on one thread for pixels that are in memory, with its default settings."""
    from sklearn import ensemble, kernel_ridge, multioutput, neural_network, svm
    from threadpoolctl import threadpool_limits
    scaled, pixels = ((some - spectra.mean(axis=0)) / spectra.std(axis=0)
                      for some in (spectra, pixels))
    for name, model in (
            ("Support vector regression", multioutput.MultiOutputRegressor(svm.SVR())),
            ("Random forest", ensemble.RandomForestRegressor()),
            ("Kernel ridge regression", kernel_ridge.KernelRidge(kernel="rbf")),
            ("Multilayer perceptron", neural_network.MLPRegressor(max_iter=1000))):
        seconds = []
        with threadpool_limits(1):
            model.fit(scaled, fractions)
            for _ in range(REPEATS):
                start = time.perf_counter()
                model.predict(pixels)
                seconds.append(time.perf_counter() - start)
        yield name, 1e6 * median(seconds) / TIMED_PIXELS


def learning(work: Path) -> None:
    """Whole jobs, and then the time for one pixel."""
    made = landsat(work, SIZE)
    spectra, fractions = plots(made, work / "plots.csv")
    jobs = {"`--cover` with three spectra": ["--cover", "--endmembers", made / "means.csv"],
            f"`--training` with {PLOTS} plots": ["--training", work / "plots.csv"],
            "`--training` with fractions of every pixel": ["--training", made / "truth.tif"]}
    rounds = [[unmix(work, "run", made / "product", *options) for options in jobs.values()]
              for _ in range(REPEATS)]
    times = [median(one[job]["process"] for one in rounds) for job in range(len(jobs))]
    table("A full Landsat scene", ["Job", "Seconds", "Ratio"],
          ([name, seconds, seconds / times[0]] for name, seconds in zip(jobs, times)))
    unmix(work, "run", made / "product", "--training", work / "plots.csv")
    pixels = np.random.default_rng(0).normal(spectra[np.arange(TIMED_PIXELS) % PLOTS], 0.01)
    pixels.astype(">f8").tofile(work / "pixels.bin")
    ours = run(*kernel_java(), "io.unmix.studies.Prediction", work / "result" / "model.json",
               work / "pixels.bin")
    table("Microseconds for a pixel on one thread", ["Model", "Time"],
          [("Unmix", float(ours)), *regressors(spectra, fractions, pixels)])
