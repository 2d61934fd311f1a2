"""Every current projected EPSG system against PROJ, for docs/coordinates.md. Needs GDAL."""

import sys
from pathlib import Path

from workbench import HOME, run, table


def systems(work: Path) -> None:
    """Counts the outcomes, names the systems that differ, and keeps all codes in outcomes.tsv."""
    target = HOME / "jobs" / "target"
    run("mvn", "-B", "-q", "-Dquick", "-DskipTests", "-f", HOME / "pom.xml", "package")
    run(sys.executable, HOME / "jobs" / "src" / "test" / "python" / "systems.py", work)
    path = f"{(target / 'spark.classpath').read_text()}:{target}/unmix.jar:{target}/test-classes"
    outcomes = run("java", f"-Dlog4j2.configurationFile={HOME}/conf/log4j2.properties",
                   "-cp", path, "io.unmix.cli.SystemSweep", work / "systems.tsv")
    (work / "outcomes.tsv").write_text(outcomes)
    rows = (line.split("\t") for line in outcomes.splitlines())
    table("Coordinate systems", ["Question", "Outcome", "Systems", "Which"],
          ([question, outcome, len(codes.split(", ")), codes if outcome == "wrong" else ""]
           for question, outcome, codes in rows))
