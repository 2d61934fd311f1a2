"""Composites of eight full Landsat results against rasterio with NumPy, and of many small ones."""

from functools import partial
from pathlib import Path

from bench_jobs import in_turn
from workbench import PEER_PYTHON, REPEATS, landsat, run, table, timed, unmix

PEER = Path(__file__).with_name("composite_peer.py")
FULL, SMALL = 7680, 120


def results(work: Path, size: int, form: str, count: int, places: int) -> Path:
    """A directory of copies of one result, spread over so many neighbouring places."""
    made = work / f"results{size}-{form}-{count}-{places}"
    if not made.exists():
        scene = landsat(work, size)
        unmix(work, "run", scene / "product", "--endmembers", scene / "means.csv", "--sum-to-one",
              "--accept-poor", "--format", form)
        run(PEER_PYTHON, PEER, "copy", work / "result", work / "copies", count, places)
        (work / "copies").rename(made)
    return made


def seconds(work: Path, inputs: Path, form: str) -> float:
    return float(unmix(work, "composite", inputs, "--format", form)["process"])


def composite(work: Path) -> None:
    """Whole processes, in the default heap. A quarter of the results lie in another UTM zone."""
    rows = []
    for form in "envi", "cog":
        inputs = results(work, FULL, form, 8, 1)
        times = in_turn({"own": partial(seconds, work, inputs, form),
                         "peer": partial(timed, PEER_PYTHON, PEER, "medoid", inputs,
                                         work / "peer")}, REPEATS)
        rows.append([form, times["own"], times["peer"], times["own"] / times["peer"]])
    table("Eight full Landsat results", ["Format", "Unmix", "rasterio with NumPy", "Ratio"], rows)

    shapes = {f"{count} results, {count // places} at each place": (count, places)
              for count, places in [(100, 10), (1000, 100), (100, 1), (1000, 1)]}
    times = in_turn({name: partial(seconds, work, results(work, SMALL, "envi", *shape), "envi")
                     for name, shape in shapes.items()}, REPEATS)
    table(f"Results of {SMALL} x {SMALL} pixels", ["Input", "Seconds", "Milliseconds for each"],
          [[name, times[name], 1000 * times[name] / shapes[name][0]] for name in shapes])
