"""Large libraries: the choice of materials, the swap search and MESMA."""

import csv
import sys
from functools import partial
from pathlib import Path

import numpy as np
import scipy.io

from bench_jobs import in_turn
from bench_kernels import jmh
from workbench import DATA, REPEATS, SHARED, kernel_java, run, table, unmix, write_envi

USGS = DATA / "USGS_1995_Library.mat"


def seconds(work: Path, *arguments: object) -> float:
    return unmix(work, *arguments)["process"]


def choice(work: Path) -> None:
    """--library against a blind run, on a million mixtures of 9 of the 498 USGS spectra."""
    spectra = scipy.io.loadmat(USGS)["datalib"][:, 3:]
    for name, columns in ("usgs.csv", spectra), ("nine.csv", spectra[:, ::56]):
        names = ",".join(f"m{j}" for j in range(columns.shape[1]))
        np.savetxt(work / name, np.c_[1:225, columns], delimiter=",", header=f"band,{names}",
                   comments="")
    if not (work / "nine.hdr").exists():
        run(sys.executable, SHARED / "tools" / "make_scene.py", work / "nine.csv", work / "nine",
            "--per-pixel", 4)
    job = partial(seconds, work, "run", work / "nine.hdr")
    times = in_turn({"library": partial(job, "--library", work / "usgs.csv"),
                     "blind": partial(job, "--rank", 9)}, REPEATS)
    table("A million mixtures of 9 minerals, in seconds",
          ["`--library` of 498, rank not given", "Blind, `--rank 9`", "Ratio"],
          [[times["library"], times["blind"], times["library"] / times["blind"]]])


def swap(work: Path) -> None:
    """The heuristic solvers on pixels that each mix 4 random spectra of the 498."""
    spectra = scipy.io.loadmat(USGS)["datalib"][:, 3:].T
    random = np.random.default_rng(0)
    count = 200_000
    held = np.array([random.choice(498, 4, replace=False) for _ in range(count)])
    weights = random.dirichlet([1] * 4, count)
    pixels = sum(weights[:, [i]] * spectra[held[:, i]] for i in range(4))
    noise = random.normal(0, np.sqrt(np.mean(pixels ** 2) / 10 ** 3.5), (count, 224))
    image = write_envi(work / "random", pixels + noise, 1000)
    truth = 100 * np.linalg.norm(noise) / np.linalg.norm(pixels + noise)

    def row(solver: str) -> list[object]:
        summary = unmix(work, "run", image, "--endmembers", USGS, "--max-materials", 4,
                        "--solver", solver)
        maps = np.fromfile(work / "result" / "abundances.img", "<f4").reshape(count, -1)
        return [solver, summary["process"], summary["relativeErrorPercent"] / truth,
                100 * np.mean(np.take_along_axis(maps, held, 1) > 0)]

    table("200,000 pixels of 4 of 498 spectra at 35 dB, --max-materials 4, one run each",
          ["Solver", "Seconds", "Error over that of the truth", "True spectra found (%)"],
          map(row, ("swap", "nnomp", "homotopy")))


def berlin() -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The spectra, their classes as numbers, and the Potsdam points."""
    with open(DATA / "mesma" / "library.csv", newline="") as file:
        rows = list(csv.reader(file))[1:]
    classes = np.unique([row[1] for row in rows], return_inverse=True)[1]
    return (np.array([row[2:] for row in rows], float), classes,
            np.loadtxt(DATA / "mesma" / "pixels.csv", delimiter=",", skiprows=1))


def mesma(work: Path) -> None:
    """The kernel on one thread, and a million pixels in a 2 GB heap."""
    spectra, classes, points = berlin()
    values = [spectra.shape, classes, spectra.ravel(), np.resize(points, 2048 * points.shape[1])]
    np.concatenate(values).astype(">f8").tofile(work / "mesma.bin")
    kernel = jmh(kernel_java(), work, "MesmaBenchmark", "-p", f"file={work}/mesma.bin")
    summary = unmix(work, "mesma", write_envi(work / "points", points, 1000, 5000), "--library",
                    DATA / "mesma" / "library.csv", "--classes", "class")
    ours = 1000 * kernel["everyModel"] / summary["mesma"]["models"]
    table("MESMA with the Berlin library at levels 2 and 3",
          ["Nanoseconds per pixel and model", "Seconds for a million pixels (one run)"],
          [[ours, summary["process"]]])
