"""Whether the errors that Unmix states hold against independent truth."""

import json
from pathlib import Path
from typing import Any, Iterator, NamedTuple, Sequence

import numpy as np
import scipy.stats
from osgeo import gdal

from workbench import DATA, UNMIX, run, table, unmix

PLOTS, DRAWS = 50, 2000


class Scored(NamedTuple):
    """A job's summary, and by pixel of the other part: its number, truth, map and deviations."""
    summary: dict[str, Any]
    pixels: np.ndarray
    truth: np.ndarray
    mapped: np.ndarray
    deviations: np.ndarray


def both_ways(work: Path, folder: Path, learned: bool) -> Iterator[Scored]:
    """Maps a set from each of its parts. Each is in work/result until the next is asked for."""
    for own, other in ("a", "b"), ("b", "a"):
        library = next(file for file in (folder / f"library_{own}.csv", folder / "library.csv")
                       if file.exists())
        options = ("--training", folder / f"fractions_{own}.tif") if learned else \
            ("--cover", "--classes", "class", "--endmembers", library)
        summary = unmix(work, "run", folder / "image.tif", "--accept-poor", "--uncertainty",
                        *options)
        reference = gdal.Open(str(folder / f"fractions_{other}.tif"))
        bands = {reference.GetRasterBand(band + 1).GetDescription(): band
                 for band in range(reference.RasterCount)}
        truth = reference.ReadAsArray().reshape(len(bands), -1).T.astype(float)
        truth = truth[:, [bands[name] for name in summary["materials"]]]
        maps = [np.fromfile(work / "result" / file, "<f4").reshape(truth.shape).astype(float)
                for file in ("abundances.img", "uncertainty.img")]
        known = np.flatnonzero(np.isfinite(truth).all(axis=1) & (maps[0][:, 0] >= 0))
        yield Scored(summary, known, truth[known], maps[0][known], maps[1][known])


def expected(work: Path) -> None:
    """A library's stated accuracy and pixel intervals, against the truth of six real sets."""
    def cells(own: Scored) -> Sequence[Any]:
        stated, errors = own.summary.get("accuracy", {}), own.mapped - own.truth
        return (stated.get("rmse", np.nan), stated.get("constantRmse", np.nan),
                np.sqrt(np.mean(errors ** 2)), np.sqrt(own.truth.var(axis=0).mean()),
                np.mean(abs(errors) <= 1.645 * own.deviations))

    def row(folder: Path) -> Sequence[str]:
        stated, constant, real, real_constant, held = np.mean(
            [cells(own) for own in both_ways(work, folder, False)], axis=0)
        return (folder.name, f"{stated:.3f}", f"{constant:.3f}", f"{stated / real:.2f}",
                f"{constant / real_constant:.2f}", f"{held:.0%}")

    table("--cover with a library of classes, as the mean of both parts",
          ["Set", "Stated RMSE", "Stated for a constant", "Stated over real RMSE",
           "The same for a constant", "Truth in the pixels' 90% intervals"],
          map(row, sorted((DATA / "truth").iterdir())))


def intervals(truth: np.ndarray, mapped: np.ndarray, mean: np.ndarray) -> np.ndarray:
    """The low and high ends by draw and class, from fractions by draw, plot and class."""
    errors, held = truth - mapped, np.minimum(truth.sum(axis=1), PLOTS - truth.sum(axis=1))
    squares = PLOTS * errors.var(axis=1) + 1 / (1 + held)
    reach = scipy.stats.t.ppf(0.975, PLOTS - 1) * np.sqrt(squares / (PLOTS - 1) / PLOTS)
    estimate = np.clip(mean + errors.mean(axis=1), 0, 1)
    return np.clip([estimate - reach, estimate + reach], 0, 1)


def check_against_unmix(work: Path, folder: Path, own: Scored, plots: np.ndarray) -> None:
    """The draws are too many for a process each, so one shows that `intervals` is Unmix's."""
    image = gdal.Open(str(folder / "image.tif"))
    rows = [[*gdal.ApplyGeoTransform(image.GetGeoTransform(), sample + 0.5, line + 0.5), *truth]
            for line, sample, truth in zip(*divmod(own.pixels[plots], image.RasterXSize),
                                           own.truth[plots])]
    np.savetxt(work / "plots.csv", rows, "%.9f", ",", comments="",
               header=",".join(["x", "y", *own.summary["materials"]]))
    found = json.loads(run(UNMIX, "evaluate", work / "result", "--reference", work / "plots.csv",
                           "--random-sample", "--json"))["areas"]
    np.testing.assert_allclose(
        [[area["fraction"][end] for area in found] for end in ("low", "high")],
        intervals(own.truth[None, plots], own.mapped[None, plots],
                  np.array([area["mappedFraction"] for area in found]))[:, 0], atol=1e-6)


def areas(work: Path) -> None:
    """How often evaluate --random-sample holds the true area of a set's other part."""
    def cells(folder: Path, learned: bool) -> Sequence[str]:
        held, widths, alone = [], [], []
        for own in both_ways(work, folder, learned):
            draws = np.random.default_rng(0).integers(len(own.truth), size=(DRAWS, PLOTS))
            check_against_unmix(work, folder, own, draws[0])
            low, high = intervals(own.truth[draws], own.mapped[draws], own.mapped.mean(axis=0))
            true = own.truth.mean(axis=0)
            held.extend(np.mean((low <= true + 1e-9) & (true <= high + 1e-9), axis=0))
            widths.append(np.mean(high - low))
            constant = intervals(own.truth[draws], np.zeros(1), np.zeros(1))
            alone.append(np.mean(constant[1] - constant[0]))
        return (f"{100 * np.mean(held):.1f}% ({100 * min(held):.1f}%)",
                f"{np.mean(widths) / np.mean(alone):.2f}")

    table(f"95% intervals of {DRAWS} draws of {PLOTS} plots: held (in the worst class), and their "
          "width as a share of that with a constant map",
          ["Set", "`--cover`: held", "Width", "`--training`: held", "Width"],
          ([folder.name, *cells(folder, False), *cells(folder, True)]
           for folder in sorted((DATA / "truth").iterdir())))
