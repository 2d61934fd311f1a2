"""The experiments on images, each through the launcher."""

import json
from pathlib import Path
from typing import Iterator, Sequence

from workbench import DATA, REAL, UNMIX, run, table, unmix

# The thesis's name: the solver, and whether the pixels share the budget.
METHODS = {
    "AS": ("active-set", False), "l1": ("l1", True),
    "Hcw": ("homotopy", False), "H+S": ("homotopy", True),
    "OGcw": ("nnomp", False), "OGg": ("matrix-nnomp", True), "OG+S": ("nnomp", True),
    "ARBOcw": ("arborescent", False), "ARBO+S": ("arborescent", True),
}
# The errors of Table 4.2, in the order of the methods.
PUBLISHED = {
    ("Jasper", 2.0): "5.71 5.72 6.99 5.72 7.49 5.76 5.73 6.18 5.71",
    ("Jasper", 1.8): "- 7.87 - 5.95 - 6.06 5.77 - 5.74",
    ("Samson", 2.0): "3.3 3.3 3.34 3.3 6.76 3.32 3.3 3.4 3.3",
    ("CBCL", 3.0): "12.04 17.37 16.19 13.22 13.12 12.35 12.3 timeout timeout",
}
EXTRACTORS = [
    "fgnsr", "fgnsr --no-refine", "spa", "spa --candidates centroids", "spa --refine", "sspa",
    "vca", "vca --trials 30", "vca --candidates centroids", "svca --trials 30", "alls --trials 30",
    "snpa", "snpa --candidates centroids", "xray", "xray --candidates centroids", "h2nmf",
    "h2nmf --candidates centroids", "brassens --candidates centroids",
]


def angle(work: Path, reference: Path) -> float:
    """The mean spectral angle of the last result."""
    figures = run(UNMIX, "evaluate", work / "result", "--reference-endmembers", reference, "--json")
    return json.loads(figures)["angleDegrees"]


def solvers(work: Path) -> None:
    """Table 4.2 of the thesis."""
    faces: list[object] = [DATA / "CBCL.mat", "--axes", "pixels,bands"]
    unmix(work, "extract", *faces, "--rank", 49, "--extractor", "snpa")
    (work / "result" / "endmembers.csv").replace(work / "faces.csv")
    inputs = {name: [image, "--endmembers", spectra] for name, (image, spectra, _) in REAL.items()}
    inputs["CBCL"] = [*faces, "--endmembers", work / "faces.csv"]

    def cell(name: str, k: float, method: str, published: str) -> str:
        solver, shared = METHODS[method]
        if published == "-":
            return ""
        limit = ["--avg-materials", k] if shared else ["--max-materials", int(k)]
        summary = unmix(work, "run", *inputs[name], "--solver", solver,
                        *([] if method == "AS" else limit))
        mark = "*" if solver == "arborescent" and not summary["exact"] else ""
        return f"{summary['relativeErrorPercent']:.2f}{mark} ({published})"

    table("Relative error in percent (published); * is not proven optimal",
          ["Method", "`--solver`", *(f"{name}, k = {k:g}" for name, k in PUBLISHED)],
          ([method, METHODS[method][0],
            *(cell(name, k, method, row.split()[i]) for (name, k), row in PUBLISHED.items())]
           for i, method in enumerate(METHODS)))


def extractors(work: Path) -> None:
    """Every extractor on the real images."""
    def cells(options: str) -> Iterator[object]:
        for image, reference, rank in REAL.values():
            summary = unmix(work, "run", image, "--rank", rank, "--dense", "--accept-poor",
                            "--extractor", *options.split())
            stages = ("sample", "preselection", "extraction")
            yield f"{summary['relativeErrorPercent']:.2f}"
            yield f"{angle(work, reference):.1f}"
            yield f"{sum(summary['seconds'].get(stage, 0) for stage in stages):.1f}"

    table("Blind, with --dense",
          ["`--extractor`", *(f"{name} {figure}" for name in REAL
                              for figure in ("error (%)", "angle (°)", "time (s)"))],
          ([f"`{options}`", *cells(options)] for options in EXTRACTORS))


def mixed(work: Path) -> None:
    """nmf against run where no pixel is pure."""
    run(UNMIX, "generate", "--output", work / "mixed", "--overwrite", "--lines", 100, "--samples",
        100, "--endmembers", DATA / "jasper_endmembers.csv", "--max-abundance", 0.8)

    def rows() -> Iterator[Sequence[object]]:
        for command in ("run --dense", "nmf --method min-volume", "nmf --method sgm",
                        "nmf --method sgm --step multiplicative",
                        "nmf --method sgm --cost kl --iterations 500", "nmf --method sgm --flux",
                        "nmf --method sgm --init random", "nmf --method unimodal"):
            summary = unmix(work, *command.split(), work / "mixed.hdr", "--rank", 4,
                            "--accept-poor")
            yield (f"`{command}`", summary["relativeErrorPercent"],
                   angle(work, work / "mixed_endmembers.csv"),
                   summary.get("factorization", {}).get("iterations", ""), summary["process"])

    table("A synthetic mixture of Jasper's four spectra at 35 dB, no abundance above 0.8",
          ["Command", "Error (%)", "Angle (°)", "Iterations", "Seconds"], rows())
