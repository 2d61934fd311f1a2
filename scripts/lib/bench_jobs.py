"""Whole processes against Orfeo ToolBox and scikit-learn."""

import json
import os
import shutil
import time
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any, Callable, Iterator, Mapping, Sequence

import numpy as np
import scipy.io
from scipy.optimize import linear_sum_assignment, nnls

from workbench import DATA, REAL, REPEATS, UNMIX, run, scene, table, timed, unmix

URBAN = DATA / "urban_endmembers.csv"


def in_turn(contenders: Mapping[str, Callable[[], float]], repeats: int) -> dict[str, float]:
    """The median seconds of each, taking turns so that a slow minute hits all alike."""
    rounds = [{name: work() for name, work in contenders.items()} for _ in range(repeats)]
    return {name: median(times[name] for times in rounds) for name in contenders}


def vca(work: Path, image: Path, rank: int, seed: int = 0) -> float:
    return timed("otbcli_VertexComponentAnalysis", "-in", image, "-ne", rank, "-rand", seed,
                 "-outendm", work / "vca.tif", "double")


def otb_unmixing(work: Path, image: Path) -> float:
    return timed("otbcli_HyperspectralUnmixing", "-in", image, "-ie", work / "vca.tif",
                 "-ua", "ucls", "-out", work / "otb.tif")


def floor(work: Path, image: Path) -> float:
    """A whole job on four pixels, plus one read of the file."""
    np.save(work / "tiny.npy", np.eye(4, 162))
    start = time.perf_counter()
    with open(image, "rb", buffering=0) as file:
        window = bytearray(1 << 21)
        while file.readinto(window):
            pass
    read = time.perf_counter() - start
    return read + unmix(work, "run", work / "tiny.npy", "--axes", "pixels,bands", "--endmembers",
                        URBAN, "--dense")["process"]


def peers(work: Path) -> None:
    """A million pixels against Orfeo ToolBox, with the time of each stage."""
    image = scene(work, "urban6")
    summaries: dict[str, list[dict[str, Any]]] = {"blind": [], "known": []}

    def ours(name: str, *options: object) -> float:
        summaries[name].append(unmix(work, "run", image, *options))
        return summaries[name][-1]["process"]

    floor(work, image)  # Makes the start-up archive if need be.
    times = in_turn({
        "vca": lambda: vca(work, image, 6), "ucls": lambda: otb_unmixing(work, image),
        "blind": lambda: ours("blind", "--rank", 6), "floor": lambda: floor(work, image),
        "known": lambda: ours("known", "--endmembers", URBAN)}, REPEATS)
    both = times["vca"] + times["ucls"]
    table("urban6, whole process", ["Unmix", "Seconds", "Orfeo ToolBox", "Seconds", "Ratio"],
          [["`--rank 6`", times["blind"], "VCA + unconstrained", both, times["blind"] / both]])
    stages = [stage for stage in summaries["blind"][0]["seconds"] if stage != "total"]
    table(f"Seconds by stage; the floor is {times['floor']:.2f} s",
          ["Run", "start and stop", *stages, "Above the floor"],
          ([name, median(s["process"] - s["seconds"]["total"] for s in runs),
            *(median(s["seconds"].get(stage, 0) for s in runs) or "" for stage in stages),
            times[name] - times["floor"]] for name, runs in summaries.items()))


def logged(work: Path, *arguments: object) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """The summary of a job, and Spark's record of each of its tasks."""
    events = work / "events"
    shutil.rmtree(events, ignore_errors=True)
    events.mkdir()
    settings = ("enabled=true", "compress=false", "rolling.enabled=false", f"dir={events}")
    summary = unmix(work, *arguments, *(f"--conf=spark.eventLog.{s}" for s in settings))
    log = map(json.loads, next(events.glob("local-*")).read_text().splitlines())
    return summary, [event for event in log if event["Event"] == "SparkListenerTaskEnd"]


def traffic(tasks: list[dict[str, Any]]) -> float:
    """The megabytes of task results that reach the driver."""
    return sum(task["Task Metrics"]["Result Size"] for task in tasks) / 1e6


def evict(file: Path) -> None:
    """Drop a file from the page cache."""
    with open(file, "rb") as opened:
        os.fsync(opened.fileno())
        os.posix_fadvise(opened.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def sizing(work: Path) -> None:
    """A blind run into Zarr on ten copies of the tenfold urban6, which take 32 GB of disk."""
    part, image = scene(work, "urban6x10"), work / "hundred.img"
    with open(image, "wb") as whole:
        for _ in range(10):
            with open(part, "rb") as copy:
                shutil.copyfileobj(copy, whole, 1 << 24)
    image.with_suffix(".hdr").write_text(
        part.with_suffix(".hdr").read_text().replace("lines = 10000", "lines = 100000"))
    reads, jobs = [], []
    for _ in range(REPEATS):
        evict(image)
        reads.append(timed("dd", f"if={image}", "of=/dev/null", "bs=4M"))
        evict(image)
        jobs.append(logged(work, "run", image, "--rank", 6, "--format", "zarr"))
    image.unlink()
    summary, tasks = sorted(jobs, key=lambda job: job[0]["process"])[REPEATS // 2]
    longest = max(t["Task Info"]["Finish Time"] - t["Task Info"]["Launch Time"] for t in tasks)
    written = sum(file.stat().st_size for file in (work / "result").rglob("*"))
    table("A hundred million pixels",
          ["Seconds", "One read of the file", "Longest task (%)", "MB to the driver",
           "Output (GB)"],
          [[summary["process"], median(reads), longest / 10 / summary["process"],
            traffic(tasks), written / 1e9]])
    table("Seconds by stage", list(summary["seconds"]), [list(summary["seconds"].values())])


def scaling(work: Path) -> None:
    """Ten million pixels in a 2 GB heap."""
    small, large = scene(work, "urban6"), scene(work, "urban6x10")
    table("Sent to the driver by a blind run", ["Pixels", "MB"],
          ([name, traffic(logged(work, "run", image, "--rank", 6)[1])]
           for name, image in (("1 million", small), ("10 million", large))))
    job = [UNMIX, "run", large, "--rank", 6, "--output", work / "result", "--overwrite"]
    times = in_turn({
        "ours": lambda: timed(*job),
        "a million pixels": lambda: unmix(work, "run", small, "--rank", 6)["process"],
        "one core": lambda: timed("taskset", "-c", 0, *job),
        "the floor": lambda: floor(work, large)}, REPEATS)
    ours = times.pop("ours")
    table(f"Ten million pixels take {ours:.1f} s", ["Against", "Seconds", "Ratio"],
          ([name, seconds, ours / seconds] for name, seconds in times.items()))


def options(work: Path) -> None:
    """What some options add to a blind run on urban6, and `detect` beside that run."""
    def job(*arguments: object) -> float:
        return unmix(work, *arguments)["process"]

    image, target = scene(work, "urban6"), work / "target.csv"
    target.write_text("".join(",".join(line.split(",")[:2]) + "\n"
                              for line in URBAN.read_text().splitlines()))
    jobs = {f"`{flags}`": partial(job, "run", image, "--rank", 6, *flags.split())
            for flags in ("", "--spatial", "--extractor archetypal", "--transform hapke",
                          "--transform continuum", "--transform absorbance")}
    for title, name in (("`detect`", "urban6"), ("`detect` on ten million pixels", "urban6x10")):
        jobs[title] = partial(job, "detect", scene(work, name), "--targets", target)
    times = in_turn(jobs, REPEATS)
    plain = times.pop("``")
    table(f"Beside a blind run on urban6, which takes {plain:.1f} s", ["Job", "Seconds", "Ratio"],
          ([title, seconds, seconds / plain] for title, seconds in times.items()))


def quality(work: Path) -> None:
    """Error and angle against Orfeo ToolBox's VCA, both scored by SciPy."""
    def score(pixels: np.ndarray, found: np.ndarray, reference: np.ndarray) -> list[float]:
        error = np.linalg.norm([nnls(found, pixel)[1] for pixel in pixels]) / np.linalg.norm(pixels)
        unit = [spectra / np.linalg.norm(spectra, axis=0) for spectra in (reference, found)]
        angles = np.degrees(np.arccos(np.clip(unit[0].T @ unit[1], -1, 1)))
        return [100 * float(error), angles[linear_sum_assignment(angles)].mean()]

    def rows() -> Iterator[Sequence[object]]:
        for name, (image, reference_file, rank) in REAL.items():
            arrays = scipy.io.loadmat(image)
            pixels = arrays.get("Y", arrays.get("V")).T.astype("<f8")
            reference = np.loadtxt(reference_file, delimiter=",", skiprows=1)[:, 1:]
            pixels.tofile(work / "real.img")
            side, bands = arrays["nRow"].item(), pixels.shape[1]
            (work / "real.hdr").write_text(f"ENVI\nsamples = {side}\nlines = {side}\nbands = "
                                           f"{bands}\ndata type = 5\ninterleave = bip\n")
            scores = []
            for seed in range(5):
                vca(work, work / "real.img", rank, seed)
                run("gdal_translate", "-of", "ENVI", "-co", "INTERLEAVE=BSQ", work / "vca.tif",
                    work / "vca.raw")
                found = np.fromfile(work / "vca.raw").reshape(bands, rank)
                scores.append(score(pixels, found, reference))
            default = unmix(work, "run", image, "--rank", rank)["relativeErrorPercent"]
            found = np.loadtxt(work / "result" / "endmembers.csv", delimiter=",", skiprows=1)[:, 1:]
            yield name, *score(pixels, found, reference), default, *np.median(scores, axis=0)

    table("Blind: error in percent under NNLS, and mean angle in degrees",
          ["Image", "Unmix error", "Unmix angle", "Error of its default sparse maps",
           "VCA error (median of 5)", "VCA angle"], rows())


def nmf(work: Path) -> None:
    """Seconds per iteration on urban6, against scikit-learn in memory."""
    from sklearn.decomposition import NMF

    def rows() -> Iterator[Sequence[object]]:
        image = scene(work, "urban6")
        for method in ("sgm", "unimodal"):
            summary = unmix(work, "nmf", image, "--method", method, "--rank", 6,
                            "--iterations", 50, "--tolerance", 0)
            yield (f"`--method {method}`", summary["factorization"]["secondsPerIteration"],
                   summary["relativeErrorPercent"])
        cube = np.fromfile(image, "<i2").reshape(1000, -1, 1000).transpose(0, 2, 1)
        pixels = np.maximum(cube.reshape(10**6, -1), 0) / 10000
        for solver in ("mu", "cd"):
            seconds = []
            for iterations in (1, 51):
                start = time.perf_counter()
                model = NMF(6, init="random", solver=solver, max_iter=iterations, tol=0,
                            random_state=0).fit(pixels)
                seconds.append(time.perf_counter() - start)
            yield (f"scikit-learn, {solver}", (seconds[1] - seconds[0]) / 50,
                   100 * model.reconstruction_err_ / np.linalg.norm(pixels))

    table("50 iterations on urban6", ["Method", "Seconds per iteration", "Error (%)"], rows())
