"""How true the spectra and the fractions are, on every image that has a reference."""

from pathlib import Path
from typing import Iterator, NamedTuple, Optional, Sequence

import numpy as np
import scipy.io
from osgeo import gdal
from scipy.optimize import linear_sum_assignment

from workbench import DATA, REAL, SCENES, scene, table, unmix, write_envi

METHODS = {
    "`run`": "run --dense",
    "`--extractor vca`": "run --dense --extractor vca",
    "`--extractor archetypal`": "run --dense --extractor archetypal",
    "`nmf --method min-volume`": "nmf --method min-volume",
}


class Reference(NamedTuple):
    """An image, its spectra as columns, and its abundances by pixel if they are known."""
    image: Path
    spectra: np.ndarray
    abundances: Optional[np.ndarray]


def columns(file: Path) -> np.ndarray:
    return np.loadtxt(file, delimiter=",", skiprows=1)[:, 1:]


def simulated(work: Path, name: str, snr: int) -> Reference:
    """One of the simulated benchmark scenes, with seeded white noise."""
    arrays = scipy.io.loadmat(DATA / "simulated" / f"{name}.mat")
    spectra, maps = arrays["spectra"], arrays["abundances"]
    abundances = maps.reshape(-1, maps.shape[2])
    pixels = abundances @ spectra.T
    deviation = np.sqrt(np.mean(pixels ** 2) / 10 ** (snr / 10))
    pixels += np.random.default_rng(0).normal(0, deviation, pixels.shape)
    return Reference(write_envi(work / name, pixels, maps.shape[1]), spectra, abundances)


def references(work: Path) -> Iterator[tuple[str, Reference]]:
    for name, (image, spectra, rank) in REAL.items():
        maps = scipy.io.loadmat(DATA / f"{name.lower()}_abundances.mat")["A"]
        side = round(maps.shape[1] ** 0.5)
        by_line = maps.T.reshape(side, side, rank).transpose(1, 0, 2).reshape(-1, rank)
        yield name, Reference(image, columns(spectra), by_line)
    for name in ("Large", "All"):
        yield f"HySU {name}", Reference(DATA / "hysu" / f"{name}.tif",
                                        columns(DATA / "hysu" / "image_spectra.csv"), None)
    for name, label in ("dc1", "DC1"), ("dc2", "DC2"), ("sim1", "sim1"):
        yield label, simulated(work, name, 30)
    for name in ("urban6", "cuprite12"):
        yield name, Reference(scene(work, name), columns(DATA / SCENES[name][0]),
                              np.load(work / f"{name}.truth.npy"))


def last_result(work: Path, reference: Reference) -> tuple[float, np.ndarray]:
    """The mean angle, and the abundances in the reference's order and on its scale."""
    found = columns(work / "result" / "endmembers.csv")
    norms = [np.linalg.norm(spectra, axis=0) for spectra in (reference.spectra, found)]
    cosines = (reference.spectra / norms[0]).T @ (found / norms[1])
    angles = np.degrees(np.arccos(np.clip(cosines, -1, 1)))
    rows, partners = linear_sum_assignment(angles)
    maps = np.fromfile(work / "result" / "abundances.img", "<f4").reshape(-1, found.shape[1])
    ordered = np.zeros((len(maps), len(norms[0])))
    ordered[:, rows] = maps[:, partners] * norms[1][partners] / norms[0][rows]
    return angles[rows, partners].mean(), ordered


def fractions(abundances: np.ndarray) -> np.ndarray:
    return abundances / np.maximum(abundances.sum(axis=1, keepdims=True), 1e-30)


def blind(work: Path) -> None:
    """The blind methods at the reference's rank."""
    def cell(reference: Reference, command: str) -> str:
        unmix(work, *command.split(), reference.image, "--rank", reference.spectra.shape[1],
              "--accept-poor")
        angle, maps = last_result(work, reference)
        if reference.abundances is None:
            return f"{angle:.2f}°"
        error = np.sqrt(np.mean((fractions(maps) - fractions(reference.abundances)) ** 2))
        return f"{angle:.2f}°, {100 * error:.1f}%"

    table("Mean angle, and RMSE of the fractions", ["Image", *METHODS],
          ([name, *(cell(reference, command) for command in METHODS.values())]
           for name, reference in references(work)))


def spatial(work: Path) -> None:
    """--library, with and without --spatial, on the simulated scenes."""
    def row(name: str, snr: int) -> Sequence[object]:
        reference = simulated(work, name, snr)
        assert reference.abundances is not None
        cells = [f"{name.upper()} at {snr} dB"]
        for options in ("", "--spatial"):
            summary = unmix(work, "run", reference.image, "--sum-to-one", "--dense", "--library",
                            DATA / "simulated" / "usgs240.csv", *options.split())
            angle, maps = last_result(work, reference)
            ratio = (np.linalg.norm(reference.abundances)
                     / np.linalg.norm(maps - reference.abundances))
            own = angle < 0.01 and summary["rank"] == maps.shape[1]
            cells.append(f"{20 * np.log10(ratio):.1f}" if own else "other spectra")
        return cells

    table("SRE in dB of --library --sum-to-one --dense", ["Scene", "Alone", "With `--spatial`"],
          (row(name, snr) for name in ("dc1", "dc2") for snr in (20, 30, 40)))


def learned(work: Path) -> None:
    """--training on each part of six real sets, scored on the other part."""
    def figures(folder: Path, other: str, *options: object) -> tuple[float, float, float]:
        """The RMSE, the stated one, and the share of the truth within 1.645 deviations."""
        summary = unmix(work, "run", folder / "image.tif", "--accept-poor", *options)
        reference = gdal.Open(str(folder / f"fractions_{other}.tif"))
        truth = reference.ReadAsArray().reshape(reference.RasterCount, -1).T
        names = [reference.GetRasterBand(band + 1).GetDescription() for band in range(len(truth.T))]
        known = np.isfinite(truth).all(axis=1)
        order = [names.index(name) for name in summary["materials"]]
        maps = np.zeros((2, *truth.shape))
        for layer, file in zip(maps, ("abundances.img", "uncertainty.img")):
            if file in summary["files"]:
                layer[:, order] = np.fromfile(work / "result" / file, "<f4").reshape(-1, len(order))
        errors = (maps[0] - truth)[known]
        return (np.sqrt(np.mean(errors ** 2)), summary.get("accuracy", {}).get("rmse", np.nan),
                float(np.mean(abs(errors) <= 1.645 * maps[1][known])))

    def constant(folder: Path, own: str, other: str) -> float:
        known, truth = (gdal.Open(str(folder / f"fractions_{part}.tif")).ReadAsArray()
                        for part in (own, other))
        means = np.nanmean(known.reshape(len(known), -1), axis=1)
        return float(np.sqrt(np.nanmean((truth.reshape(len(known), -1).T - means) ** 2)))

    def cells(folder: Path, own: str, other: str) -> Sequence[float]:
        training = "--training", folder / f"fractions_{own}.tif"
        library = "--classes", "class", "--endmembers", next(
            file for file in (folder / f"library_{own}.csv", folder / "library.csv")
            if file.exists())
        return (constant(folder, own, other), figures(folder, other, *library, "--cover")[0],
                figures(folder, other, *library, *training)[0],
                *figures(folder, other, *training, "--uncertainty"))

    table("RMSE of the fractions, as the mean of both directions",
          ["Set", "A constant", "`--cover`", "Both", "`--training`", "Its stated `accuracy`",
           "Held by its 90% intervals"],
          ([folder.name, *(f"{cell:.3f}" for cell in np.mean(
              [cells(folder, "a", "b"), cells(folder, "b", "a")], axis=0))]
           for folder in sorted((DATA / "truth").iterdir())))
