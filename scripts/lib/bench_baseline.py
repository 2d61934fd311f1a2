"""Whole jobs and batches against a short script in NumPy and Numba."""

import os
import shutil
from functools import partial
from pathlib import Path
from typing import Callable, Iterator, Sequence

from bench_jobs import URBAN, in_turn
from workbench import DATA, PEER_PYTHON, REPEATS, SHARED, UNMIX, landsat, scene, table, timed

CUPRITE = DATA / "cuprite_endmembers.csv"
BATCH = 8
LANDSAT_SCRIPT = SHARED / "tools" / "baseline_landsat.py"
# The work, the side of its scene, its spectra, and further options of Unmix.
LANDSAT_ROWS: Sequence[tuple[str, int, str, Sequence[object]]] = (
    ("Landsat cover from 174 spectra, 16 million pixels", 4000, "bundles.csv",
     ("--classes", "class")),
    ("Landsat cover from 3 spectra, a full scene", 7680, "means.csv", ()),
)
# The work, its scene, the options of Unmix and of the script, and whether it is one of a batch.
ROWS: Sequence[tuple[str, str, Sequence[object], Sequence[object], bool]] = (
    ("Each further urban6, `--endmembers --dense` (the same job)", "urban6",
     ("--endmembers", URBAN, "--dense"), ("--endmembers", URBAN), True),
    ("Each further cuprite12, the same", "cuprite12",
     ("--endmembers", CUPRITE, "--dense"), ("--endmembers", CUPRITE), True),
    ("Each further urban6, blind and sparse", "urban6", ("--rank", 6), ("--rank", 6), True),
    ("Each further cuprite12, `--endmembers`, sparse", "cuprite12",
     ("--endmembers", CUPRITE), ("--endmembers", CUPRITE), True),
    ("Ten million pixels, whole process, `--endmembers --dense`", "urban6x10",
     ("--endmembers", URBAN, "--dense"), ("--endmembers", URBAN), False),
    ("Ten million pixels, whole process, blind", "urban6x10", ("--rank", 6), ("--rank", 6), False),
    ("A million pixels, whole process, blind", "urban6", ("--rank", 6), ("--rank", 6), False),
)


def copies(work: Path, name: str, count: int) -> list[Path]:
    """The headers of so many links to one scene."""
    image = scene(work, name)
    links = [work / "batch" / f"{name}-{number}.img" for number in range(count)]
    links[0].parent.mkdir(exist_ok=True)
    for link in links:
        if not link.exists():
            os.link(image, link)
            shutil.copy(image.with_suffix(".hdr"), link.with_suffix(".hdr"))
    return [link.with_suffix(".hdr") for link in links]


def baseline(work: Path) -> None:
    """BENCH_ROWS, if set, is a text that the titles must hold."""
    wanted = os.environ.get("BENCH_ROWS", "")
    script = (PEER_PYTHON, SHARED / "tools" / "baseline.py")

    def seconds(*command: object) -> float:
        shutil.rmtree(work / "maps", ignore_errors=True)
        return timed(*command, "--output", work / "maps", NUMBA_CACHE_DIR=str(work / "numba"))

    def rows() -> Iterator[list[object]]:
        for title, size, spectra, flags in (row for row in LANDSAT_ROWS if wanted in row[0]):
            made = landsat(work, size)
            times = in_turn({
                "unmix": partial(seconds, UNMIX, "run", next(made.glob("product/*_MTL.txt")),
                                 "--endmembers", made / spectra, *flags, "--cover", "--format",
                                 "cog"),
                "script": partial(seconds, PEER_PYTHON, LANDSAT_SCRIPT, made / "product",
                                  "--endmembers", made / spectra)}, REPEATS)
            yield [title, times["unmix"], times["script"], times["unmix"] / times["script"]]
        for title, name, ours, theirs, batch in (row for row in ROWS if wanted in row[0]):
            jobs: dict[str, Callable[[], float]] = {}
            for count in (1, BATCH) if batch else (1,):
                headers = copies(work, name, count)
                jobs[f"unmix {count}"] = partial(seconds, UNMIX, "run", *headers, *ours)
                jobs[f"script {count}"] = partial(seconds, *script, *headers, *theirs)
            times = in_turn(jobs, REPEATS)
            unmix, peer = ((times[f"{who} {BATCH}"] - times[f"{who} 1"]) / (BATCH - 1) if batch
                           else times[f"{who} 1"] for who in ("unmix", "script"))
            yield [title, unmix, peer, unmix / peer]

    # These make the start-up archive and Numba's cache.
    for program in ((UNMIX, "run"), script):
        seconds(*program, *copies(work, "urban6", 1), "--rank", 6)
    small = landsat(work, 200)
    seconds(PEER_PYTHON, LANDSAT_SCRIPT, small / "product", "--endmembers", small / "means.csv")
    table("Against the script", ["Work", "Unmix, s", "Script, s", "Ratio"], rows())
