"""Every feature and interface on inputs that nothing was tuned on, beside a peer or a read."""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Iterator, Sequence

import numpy as np

from workbench import DATA, HOME, PEER_PYTHON, SHARED, UNMIX, landsat, run, table

TOOLS = SHARED / "tools"
PACKAGE_PYTHON = os.environ.get("PACKAGE_PYTHON", HOME / "target" / "python" / "bin" / "python")
SEED = 7
Command = Sequence[object]


@dataclass
class Input:
    """A scene with one spectrum for each class, a library of many, and its true fractions."""

    image: Path
    means: Path
    bundles: Path
    truth: Path
    rank: int
    peer: Callable[[Sequence[object]], Command]
    reading: Command
    rows: Path


def multispectral(work: Path, size: int) -> Input:
    """A Landsat product with clouds: 7 bands, and 174 spectra of 3 classes."""
    made = landsat(work, size, SEED)
    read = "import glob, rasterio; [rasterio.open(f).read() for f in glob.glob('%s/*.TIF')]"
    rows = made / "rows.f64"
    if not rows.exists():
        run(PEER_PYTHON, "-c", "import glob, numpy, rasterio; n = numpy.dstack([rasterio.open(f)"
            f".read(1) for f in sorted(glob.glob('{made}/product/*_SR_B?.TIF'))]);"
            f"numpy.where(n > 0, n * 2.75e-5 - 0.2, numpy.nan).tofile('{rows}')")
    return Input(next(made.glob("product/*_MTL.txt")), made / "means.csv", made / "bundles.csv",
                 made / "truth.tif", 3,
                 lambda flags: (PEER_PYTHON, TOOLS / "baseline_landsat.py", made / "product",
                                *flags),
                 (PEER_PYTHON, "-c", read % (made / "product")), rows)


def write_spectra(path: Path, names: Sequence[str], spectra: np.ndarray) -> Path:
    """By rows for Unmix, and beside that by columns for the scripts."""
    bands = np.arange(1, spectra.shape[1] + 1)
    with open(path, "w", newline="") as file:
        csv.writer(file).writerows([["class", *(f"band {band}" for band in bands)],
                                    *([name, *row] for name, row in zip(names, spectra))])
    np.savetxt(path.with_suffix(".columns"), np.c_[bands, spectra.T], delimiter=",", header="b")
    return path


def hyperspectral(work: Path, size: int) -> Input:
    """Mixtures of one spectrum from each class of the Berlin library: 177 bands, 75 spectra."""
    spectra = np.fromfile(DATA / "berlin" / "library_berlin.sli", "<f8").reshape(-1, 177) / 1e4
    with open(DATA / "berlin" / "library_berlin.csv") as file:
        classes = [row["level_2"] for row in csv.DictReader(file)]
    names = list(dict.fromkeys(classes))
    means = write_spectra(work / "berlin-means.csv", names,
                          spectra[[classes.index(name) for name in names]])
    stem = work / f"berlin{size}"
    truth = work / f"berlin{size}-truth.hdr"
    if not truth.exists():
        run(sys.executable, TOOLS / "make_scene.py", means.with_suffix(".columns"), stem,
            "--lines", size, "--samples", size, "--seed", SEED)
        counts = np.fromfile(f"{stem}.img", "<i2").reshape(size, -1, size)
        np.ascontiguousarray(counts.transpose(0, 2, 1) / 1e4).tofile(stem.with_suffix(".f64"))
        weights = np.load(f"{stem}.truth.npy")
        (weights / weights.sum(axis=1, keepdims=True)).tofile(truth.with_suffix(".img"))
        truth.write_text(f"ENVI\nsamples = {size}\nlines = {size}\nbands = {len(names)}\n"
                         "data type = 4\ninterleave = bip\nbyte order = 0\n"
                         f"band names = {{{', '.join(names)}}}\n")
    return Input(stem.with_suffix(".hdr"), means,
                 write_spectra(work / "berlin-bundles.csv", classes, spectra), truth, len(names),
                 lambda flags: (PEER_PYTHON, TOOLS / "baseline.py", stem.with_suffix(".hdr"),
                                *(flag.with_suffix(".columns") if isinstance(flag, Path) else flag
                                  for flag in flags)),
                 (PEER_PYTHON, "-c", f"import numpy; numpy.fromfile('{stem}.img', '<i2')"),
                 stem.with_suffix(".f64"))


def resident(process: int) -> int:
    """The peak resident kilobytes of a process and its living descendants, added up."""
    own = Path(f"/proc/{process}")
    try:
        children = [int(child) for task in own.glob("task/*/children")
                    for child in task.read_text().split()]
        peak = int((own / "status").read_text().split("VmHWM:")[1].split()[0])
    except (OSError, IndexError):
        return 0
    return peak + sum(map(resident, children))


def measure(command: Command) -> tuple[float, int]:
    """The seconds and peak megabytes of a process with its children."""
    peak = 0
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen([str(word) for word in command], stdout=log, stderr=log)
        while True:
            try:
                process.wait(0.2)
                break
            except subprocess.TimeoutExpired:
                peak = max(peak, resident(process.pid))
        if process.returncode != 0:
            log.seek(0)
            sys.exit(f"{' '.join(map(str, command))[-400:]} failed:\n{log.read()[-3000:]}")
    return time.perf_counter() - start, peak // 1024


def jobs(work: Path, scene: Input) -> dict[str, tuple[Command, Command]]:
    """By title: our command, and its peer's or else the one that reads the image."""
    known = ("--endmembers", scene.means)
    classes = ("--endmembers", scene.bundles, "--classes", "class")
    maps = ("--output", work / "maps")
    dense = (*scene.peer(known), *maps)
    many = (*scene.peer(classes[:2]), *maps)
    read = scene.reading
    blind = (*scene.peer(("--rank", scene.rank)), *maps) if scene.image.suffix == ".hdr" else read
    jars = (HOME / "jobs" / "target" / "spark.classpath").read_text()
    java = ("java", f"@{HOME}/conf/jvm.options", "-Xmx5g",
            f"-Dlog4j2.configurationFile={HOME}/conf/log4j2.properties", "-cp",
            f"{(work / 'spark-ml.classpath').read_text()}:{jars}:{HOME}/jobs/target/unmix.jar:"
            f"{work}", "Interfaces")
    python = (f"import sys; sys.path.insert(0, '{HOME}/scripts/python'); import unmix; unmix.run("
              f"'{scene.image}', endmembers='{scene.means}', cover=True).abundances.load()")

    def ours(command: str, *flags: object, output: str = "result") -> Command:
        accepting = () if command in ("extract", "detect") else ("--accept-poor",)
        first = (work / "kept",) if command == "apply" else ()
        return (UNMIX, command, *first, scene.image, *flags, *accepting, "--output", work / output,
                "--overwrite")

    return {
        "`run --cover`": (ours("run", *known, "--cover", output="kept"), dense),
        "`run`, known spectra, sparse": (ours("run", *known), dense),
        "`run`, blind": (ours("run"), blind),
        "`run --classes --cover`": (ours("run", *classes, "--cover"), many),
        "`run --classes`, sparse": (ours("run", *classes), many),
        "`run --library`": (ours("run", "--library", scene.bundles, "--rank", scene.rank), dense),
        "`run --adapt`": (ours("run", *known, "--cover", "--adapt"), dense),
        "`run --spatial`": (ours("run", *known, "--cover", "--spatial"), dense),
        "`run --uncertainty`": (ours("run", *known, "--cover", "--uncertainty"), dense),
        "`run --training`": (ours("run", "--training", scene.truth), dense),
        "`apply`": (ours("apply"), dense),
        "`mesma`": (ours("mesma", "--library", scene.bundles, "--classes", "class"), many),
        "`extract`": (ours("extract", "--rank", scene.rank), read),
        "`nmf --method min-volume`": (ours("nmf", "--method", "min-volume", "--rank", scene.rank),
                                      blind),
        "`detect`": (ours("detect", "--targets", scene.means), read),
        "`evaluate`": ((UNMIX, "evaluate", work / "kept", "--reference", scene.truth), read),
        "Python, `cover`": ((PACKAGE_PYTHON, "-c", python), dense),
        "Data source": ((*java, "source", scene.image), read),
        "Spark ML, `cover`": ((*java, "ml", scene.image, scene.means), dense),
        "Arrays, `cover`": ((*java, "arrays", scene.rows, scene.means), dense),
    }


def wide(work: Path) -> None:
    """One run of each. BENCH_ROWS, if set, is a text that the titles must hold."""
    os.environ["NUMBA_CACHE_DIR"] = str(work / "numba")
    scenes = {"7 bands, 40,000 pixels": multispectral(work, 200),
              "7 bands, 7.8 million": multispectral(work, 2800),
              "177 bands, 10,000": hyperspectral(work, 100),
              "177 bands, a million": hyperspectral(work, 1000)}
    run(UNMIX, "demo", "--output", work / "demo", "--overwrite")  # Makes the start-up archive.
    run("mvn", "-B", "-q", "-Dquick", "-f", HOME / "pom.xml", "-pl", "kernels,pipeline", "compile",
        "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath",
        "-DincludeScope=provided", f"-Dmdep.outputFile={work}/spark-ml.classpath")
    run("javac", "-proc:none", "-d", work, HOME / "scripts" / "lib" / "Interfaces.java", "-cp",
        f"{(work / 'spark-ml.classpath').read_text()}:{HOME}/jobs/target/unmix.jar")
    cells: dict[str, list[tuple[float, float, int]]] = {}
    for scene in scenes.values():
        all_jobs = jobs(work, scene)
        measure(all_jobs["`apply`"][1])  # Fills Numba's cache.
        peers: dict[str, float] = {}
        for title, (ours, theirs) in all_jobs.items():
            if os.environ.get("BENCH_ROWS", "") in title or title == "`run --cover`":
                if str(theirs) not in peers:
                    shutil.rmtree(work / "maps", ignore_errors=True)
                    peers[str(theirs)] = measure(theirs)[0]
                seconds, megabytes = measure(ours)
                cells.setdefault(title, []).append((seconds, peers[str(theirs)], megabytes))
                print(title, *cells[title][-1], file=sys.stderr)

    def rows() -> Iterator[list[object]]:
        for title, row in cells.items():
            yield [title, *(f"{ours:.1f} ({ours / theirs:.1f})" for ours, theirs, _ in row),
                   max(cell[2] for cell in row)]

    table("Seconds, and over those of the peer or of reading", ["Job", *scenes, "Peak, MB"], rows())
