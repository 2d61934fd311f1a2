"""Compressed files as providers deliver them, and today's code against the latest release."""

import os
from functools import partial
from pathlib import Path

import numpy as np

from bench_jobs import URBAN, floor, in_turn
from workbench import DATA, HOME, REPEATS, landsat, run, scene, table, timed, unmix

RELEASE = "b94b385"
# The lines, samples and bands of a chunk; None is all of them.
CHUNKS = {"HDF5, a chunk per band": (None, None, 1), "HDF5, tiles": (100, 100, 54)}
COG = "Cloud-optimized GeoTIFF"


def compressed_scene(work: Path, name: str, layout: str) -> Path:
    """A scene with Deflate, written when first needed."""
    raw = scene(work, name)
    suffix = ".tif" if layout == COG else ".h5"
    path = work / f"{name}-{layout.split()[-1].lower()}{suffix}"
    if path.exists():
        return path
    draft = path.with_name(f"draft{suffix}")
    if layout == COG:
        options = ("COMPRESS=DEFLATE", "PREDICTOR=2", "OVERVIEWS=NONE", "BIGTIFF=IF_SAFER",
                   "NUM_THREADS=ALL_CPUS")
        run("gdal_translate", "-of", "COG", *(w for o in options for w in ("-co", o)), raw, draft)
    else:
        import h5py

        cube: np.ndarray = np.memmap(raw, "<i2", "r").reshape(-1, 162, 1000).transpose(0, 2, 1)
        chunk = tuple(size or whole for size, whole in zip(CHUNKS[layout], cube.shape))
        with h5py.File(draft, "w") as file:
            array = file.create_dataset("reflectance", cube.shape, "<i2", chunks=chunk,
                                        compression="gzip")
            for band in range(0, 162, chunk[2]):
                array[:, :, band:band + chunk[2]] = cube[:, :, band:band + chunk[2]]
    return draft.replace(path)


def blind(work: Path, image: Path) -> float:
    axes = ["--axes", "lines,samples,bands"] if image.suffix == ".h5" else []
    return unmix(work, "run", image, "--rank", 6, *axes)["process"]


def compressed(work: Path) -> None:
    """Blind runs on urban6 in each layout."""
    images = {"Raw ENVI": scene(work, "urban6")} | {
        layout: compressed_scene(work, "urban6", layout) for layout in (COG, *CHUNKS)}
    floor(work, images["Raw ENVI"])  # Makes the start-up archive if need be.
    times = in_turn({name: partial(blind, work, path) for name, path in images.items()}, REPEATS)
    table("urban6, blind", ["Input", "Seconds", "Over raw"],
          ([name, times[name], times[name] / times["Raw ENVI"]] for name in images))


def compressed_scaling(work: Path) -> None:
    """Ten times the pixels in each compressed layout, in a 2 GB heap. One run each."""
    def row(layout: str) -> list[object]:
        small, large = (blind(work, compressed_scene(work, name, layout))
                        for name in ("urban6", "urban6x10"))
        return [layout, small, large, large / small]

    table("Seconds, blind", ["Input", "A million pixels", "Ten million", "Ratio"],
          map(row, (COG, *CHUNKS)))


def translated(work: Path, name: str, *options: str) -> Path:
    """urban6 as gdal_translate writes it with some options."""
    if not (work / name).exists():
        run("gdal_translate", *options, scene(work, "urban6"), work / name)
    return work / name


def release(work: Path) -> None:
    """Ways of storing urban6, and jobs without AVX-512, against the release from the history."""
    if not (work / RELEASE).exists():
        run("git", "clone", "--quiet", HOME, work / RELEASE)
        run("git", "-C", work / RELEASE, "checkout", "--quiet", RELEASE)
    launchers = {"now": HOME / "scripts" / "unmix", "then": work / RELEASE / "scripts" / "unmix"}
    np.save(work / "mask.npy", (np.indices((1000, 1000)) // 50).sum(axis=0).astype("u1") % 3 > 0)
    images: dict[str, list[object]] = {
        "BSQ": [translated(work, "bsq.img", "-of", "ENVI", "-co", "INTERLEAVE=BSQ")],
        "BIP": [translated(work, "bip.img", "-of", "ENVI", "-co", "INTERLEAVE=BIP")],
        "float32": [translated(work, "float.img", "-of", "ENVI", "-ot", "Float32")],
        COG: [compressed_scene(work, "urban6", COG)],
        "A third masked": [scene(work, "urban6"), "--mask", work / "mask.npy"],
        "AVX2: blind": [scene(work, "urban6")]}
    images = {f"{name}, blind" if name[:4] != "AVX2" else name: [*image, "--rank", 6]
              for name, image in images.items()}
    images["AVX2: urban6, dense"] = [scene(work, "urban6"), "--endmembers", URBAN, "--dense"]
    images["AVX2: cuprite12, sparse"] = [scene(work, "cuprite12"), "--endmembers",
                                         DATA / "cuprite_endmembers.csv"]
    for size, flags in ((400, ("bundles.csv", "--classes", "class")), (4000, ("means.csv",))):
        made = landsat(work, size)
        images[f"AVX2: Landsat cover, {flags[0]}, {size} lines"] = [
            next(made.glob("product/*_MTL.txt")), "--cover", "--dense", "--format", "cog",
            "--endmembers", made / flags[0], *flags[1:]]

    def seconds(launcher: Path, name: str) -> float:
        output = work / ("result" if launcher == launchers["now"] else "result-then")
        return timed(launcher, "run", *images[name], "--output", output, "--overwrite",
                     UNMIX_JAVA_OPTS="-XX:UseAVX=2" if name.startswith("AVX2") else "")

    for launcher in launchers.values():
        seconds(launcher, "BSQ, blind")  # Builds, and makes the start-up archive.

    def row(name: str) -> list[object]:
        times = in_turn({when: partial(seconds, launcher, name)
                         for when, launcher in launchers.items()}, REPEATS)
        return [name, times["now"], times["then"], times["now"] / times["then"]]

    table(f"Against release {RELEASE}", ["Job", "Now", "Then", "Ratio"],
          (row(name) for name in images if os.environ.get("BENCH_ROWS", "") in name))
