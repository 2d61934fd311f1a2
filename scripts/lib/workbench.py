"""What the benchmark and the reproduction share: paths, scenes, and running Unmix."""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable, Iterable, Mapping, Sequence

import numpy as np

HOME = Path(__file__).resolve().parents[2]
SHARED = HOME.parent / "shared"
DATA = SHARED / "data"
UNMIX = HOME / "scripts" / "unmix"
REPEATS = 3
# An interpreter with rasterio and conda-forge's Numba, which is twice as fast as Debian's.
PEER_PYTHON = os.environ.get("PEER_PYTHON", sys.executable)

# Name: the endmembers' file, materials per pixel, lines.
SCENES = {
    "urban6": ("urban_endmembers.csv", 3, 1000),
    "urban6x10": ("urban_endmembers.csv", 3, 10000),
    "cuprite12": ("cuprite_endmembers.csv", 4, 1000),
}
# Name: the image, its reference endmembers, their number.
REAL = {
    "Jasper": (DATA / "jasperRidge2_R198.mat", DATA / "jasper_endmembers.csv", 4),
    "Samson": (DATA / "samson_1.mat", DATA / "samson_endmembers.csv", 3),
}


def run(*command: object, **environment: str) -> str:
    """Run a program to its end and return its standard output."""
    # These two would pin OpenBLAS to slower kernels.
    inherited = {k: v for k, v in os.environ.items()
                 if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}
    done = subprocess.run([str(word) for word in command], env=inherited | environment,
                          capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, command))[:300]} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def timed(*command: object, **environment: str) -> float:
    """The seconds from the start of a process to its end."""
    start = time.perf_counter()
    run(*command, **environment)
    return time.perf_counter() - start


def unmix(work: Path, *arguments: object, **environment: str) -> dict[str, Any]:
    """Run a job into work/result; return its summary, with the process's time as 'process'."""
    seconds = timed(UNMIX, *arguments, "--output", work / "result", "--overwrite", **environment)
    return json.loads((work / "result" / "summary.json").read_text()) | {"process": seconds}


def scene(work: Path, name: str) -> Path:
    """The data file of a synthetic mixture of real spectra, written when first needed."""
    endmembers, per_pixel, lines = SCENES[name]
    if not (work / f"{name}.hdr").exists():
        run(sys.executable, SHARED / "tools" / "make_scene.py", DATA / endmembers, work / name,
            "--per-pixel", per_pixel, "--lines", lines)
    return work / f"{name}.img"


def landsat(work: Path, size: int, seed: int = 0) -> Path:
    """The directory of a synthetic Landsat product with its libraries and its truth."""
    made = work / f"landsat{size}-{seed}"
    if not (made / "truth.tif").exists():
        run(PEER_PYTHON, SHARED / "tools" / "make_landsat.py", made, "--size", size, "--seed", seed)
    return made


def write_envi(path: Path, pixels: np.ndarray, samples: int, copies: int = 1) -> Path:
    """Write pixels, one per row, so many times over; return the header."""
    with open(path.with_suffix(".img"), "wb") as file:
        for _ in range(copies):
            pixels.astype("<f4").tofile(file)
    path.with_suffix(".hdr").write_text(
        f"ENVI\nsamples = {samples}\nlines = {copies * len(pixels) // samples}\n"
        f"bands = {pixels.shape[1]}\ndata type = 4\ninterleave = bip\nbyte order = 0\n")
    return path.with_suffix(".hdr")


def kernel_java() -> list[str]:
    """The command that starts a class of the kernels' tests, after building them."""
    target = HOME / "kernels" / "target"
    run("mvn", "-B", "-q", "-Dquick", "-f", HOME / "pom.xml", "-pl", "kernels", "test-compile",
        "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath",
        f"-Dmdep.outputFile={target}/test.classpath")
    path = f"{target}/classes:{target}/test-classes:{(target / 'test.classpath').read_text()}"
    return ["java", f"@{HOME}/conf/jvm.options", "-Xmx3g", "-cp", path]


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, each row as soon as it is known."""
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        cells = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |", flush=True)


def run_parts(description: str, parts: Mapping[str, Callable[[Path], None]]) -> None:
    """Run the parts that the command line names, or all."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)} (default: all)")
    parser.add_argument("--work", type=Path, default=HOME / "target" / "work",
                        help="where scenes and results are kept")
    options = parser.parse_args()
    for part in set(options.parts) - set(parts):
        parser.error(f"no part is named {part}")
    options.work.mkdir(parents=True, exist_ok=True)
    for part in options.parts or parts:
        parts[part](options.work.resolve())
