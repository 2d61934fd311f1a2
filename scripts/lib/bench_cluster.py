"""A batch on Spark's standalone master, with two executor processes on this machine."""

import json
import os
import re
import shutil
import socket
import subprocess
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import Any

from bench_baseline import copies
from bench_jobs import URBAN
from workbench import HOME, run, table

IMAGES = 16
SLOTS = 2
TASK_TIMES = ("Executor Deserialize Time", "Executor Run Time", "Result Serialization Time")
DRIVER_STAGES = ("screen", "extraction", "verdict", "report")


def spark_home(work: Path) -> Path:
    """The Spark that the build uses, as a home for daemons."""
    version = re.findall(r"<spark.version>(.*?)<", (HOME / "pom.xml").read_text())[0]
    if not (work / "spark").exists():
        run(HOME / "scripts" / "spark-home", work / "spark", version, "2.13")
    return work / "spark"


def events_of(work: Path, options: list[object]) -> list[dict[str, Any]]:
    """Run one batch on a new master and worker; return Spark's event log."""
    home = spark_home(work)
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    master = f"spark://127.0.0.1:{port}"
    environment = {"SPARK_HOME": str(home), "SPARK_SCALA_VERSION": "2.13",
                   "SPARK_LOCAL_IP": "127.0.0.1"}
    opens = [line for line in (HOME / "conf" / "jvm.options").read_text().splitlines()
             if line.startswith("--add-")]
    java = ["java", *opens, "-Xmx2g", "-XX:+UseParallelGC", "-cp", f"{home}/jars/*"]
    for directory in ("events", "maps", "worker"):
        shutil.rmtree(work / directory, ignore_errors=True)
    (work / "events").mkdir()
    settings = {"executor.cores": 1, "eventLog.enabled": "true", "eventLog.dir": work / "events",
                "eventLog.compress": "false", "eventLog.rolling.enabled": "false"}
    with ExitStack() as daemons:
        for daemon in (["master.Master", "--port", str(port)],
                       ["worker.Worker", "--cores", str(SLOTS), "--memory", "8g", "--work-dir",
                        str(work / "worker"), master]):
            process = daemons.enter_context(subprocess.Popen(
                [*java, f"org.apache.spark.deploy.{daemon[0]}", "--host", "127.0.0.1",
                 "--webui-port", "0", *daemon[1:]],
                env=os.environ | environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL))
            daemons.callback(process.terminate)
        run(*java, "org.apache.spark.deploy.SparkSubmit", "--master", master, "--properties-file",
            HOME / "conf" / "spark-standalone.conf",
            *(word for key, value in settings.items()
              for word in ("--conf", f"spark.{key}={value}")),
            "--class", "io.unmix.cli.Main", HOME / "jobs" / "target" / "unmix.jar", "run",
            *copies(work, "urban6", IMAGES), *options, "--output", work / "maps", **environment)
    return [json.loads(line) for log in (work / "events").glob("app*")
            for line in log.read_text().splitlines()]


def row(work: Path, title: str, options: list[object]) -> list[object]:
    """The slots' busy share after the first image has ended, and the seconds of one image."""
    # The driver notes a task's end only once it has the result, when the slot has the next task.
    tasks = [(event["Task Info"]["Launch Time"], sum(event["Task Metrics"][t] for t in TASK_TIMES))
             for event in events_of(work, options) if event["Event"] == "SparkListenerTaskEnd"]
    ends = sorted(1000 * file.stat().st_mtime for file in (work / "maps").glob("*/_SUCCESS"))
    busy = sum(max(0, min(ends[-1], start + length) - max(ends[0], start))
               for start, length in tasks)
    stages = [json.loads(file.read_text())["seconds"]
              for file in (work / "maps").glob("*/summary.json")]
    driver = median(sum(seconds.get(stage, 0) for stage in DRIVER_STAGES) for seconds in stages)
    return [title, 100 * busy / SLOTS / (ends[-1] - ends[0]), busy / 1000 / (IMAGES - 1), driver]


def standalone(work: Path) -> None:
    """One run of each batch."""
    jobs: dict[str, list[object]] = {"Blind": ["--rank", 6],
                                     "`--endmembers --dense`": ["--endmembers", URBAN, "--dense"]}
    table(f"A batch of {IMAGES} urban6",
          ["Job", "Slots busy (%)", "Task seconds per image", "Driver seconds per image"],
          (row(work, *job) for job in jobs.items()))
