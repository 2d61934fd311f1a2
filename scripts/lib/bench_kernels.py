"""The kernels on one thread, under JMH, against SciPy."""

import json
import statistics
import time
from pathlib import Path
from typing import Iterator, Sequence

import numpy as np
from scipy.optimize import nnls

from workbench import DATA, REPEATS, SCENES, kernel_java, run, scene, table, unmix

BLOCKS, BLOCK = 16, 2048
KERNELS: dict[str, list[str]] = {
    "widest vectors": [], "AVX2": ["-XX:UseAVX=2"], "plain": ["-Dunmix.vector=false"]}


def jmh(java: list[str], work: Path, name: str, *options: str) -> dict[str, float]:
    """The median time of each method of a benchmark class."""
    run(*java, "org.openjdk.jmh.Main", name, "-rf", "json", "-rff", work / "jmh.json", *options)
    return {result["benchmark"].split(".")[-1]: result["primaryMetric"]["scorePercentiles"]["50.0"]
            for result in json.loads((work / "jmh.json").read_text())}


def save_pixels(work: Path, name: str) -> tuple[np.ndarray, np.ndarray]:
    """Save evenly spread blocks of a scene for JMH; return the endmembers and those pixels."""
    spectra = np.loadtxt(DATA / SCENES[name][0], delimiter=",", skiprows=1)[:, 1:]
    cube: np.ndarray = np.memmap(scene(work, name), "<i2", "r").reshape(1000, -1, 1000)
    pixels = np.concatenate([
        cube[line:line + 3].transpose(0, 2, 1).reshape(-1, len(spectra))[:BLOCK] / 10000
        for line in range(0, 60 * BLOCKS, 60)])
    values = [spectra.T.shape, spectra.T.ravel(), pixels.ravel()]
    np.concatenate(values).astype(">f8").tofile(work / "pixels.bin")
    return spectra, pixels


def scipy_microseconds(spectra: np.ndarray, pixels: np.ndarray) -> float:
    start = time.perf_counter()
    for pixel in pixels:
        nnls(spectra, pixel)
    return 1e6 * (time.perf_counter() - start) / len(pixels)


def probe(work: Path) -> None:
    """What the kernels alone take for each pass, warm and on all cores."""
    java = kernel_java()

    def rows() -> Iterator[Sequence[object]]:
        for name in ("urban6", "cuprite12"):
            image, spectra = scene(work, name), DATA / SCENES[name][0]
            unmix(work, "run", image, "--endmembers", spectra)
            price = json.loads((work / "result" / "model.json").read_text())["price"]
            for kind, flags in KERNELS.items():
                yield name, kind, *map(float, run(
                    *java, *flags, "io.unmix.studies.Probe", image, spectra, work / "probe.bin",
                    price["threshold"], price["errorCap"]).split())

    table("Seconds for a million pixels, without Spark, checks or a report",
          ["Scene", "Kernels", "Read, project and write", "With NNLS", "With the sparse search",
           "Read and cluster"], rows())


def fronts(work: Path) -> None:
    """Whole exact fronts and plain NNLS against scipy.optimize.nnls."""
    java = kernel_java()

    def rows() -> Iterator[Sequence[object]]:
        for name in ("urban6", "cuprite12"):
            spectra, pixels = save_pixels(work, name)
            peer = statistics.median(scipy_microseconds(spectra, pixels) for _ in range(REPEATS))
            for kind, flags in KERNELS.items():
                ours = jmh(java + flags, work, "FrontsBenchmark", "-p", f"file={work}/pixels.bin")
                front, plain = ours["exactFronts"], ours["plainNnls"]
                yield name, kind, peer, front, peer / front, plain, peer / plain

    table("Microseconds per pixel on one thread, from the bands on",
          ["Scene", "Kernels", "SciPy NNLS", "Exact front", "Times as fast", "Plain NNLS",
           "Times as fast"], rows())


def fgnsr(work: Path) -> None:
    """FGNSR against the dense products that a direct implementation would need."""
    save_pixels(work, "urban6")
    times = jmh(kernel_java(), work, "FgnsrBenchmark", "-p", f"file={work}/pixels.bin")
    table("Seconds on one thread",
          ["FGNSR, 500 iterations on 500 centroids", "500 products of 500 x 500", "Ratio"],
          [[times["fgnsr"], times["products"], times["fgnsr"] / times["products"]]])
