"""Runs whole processes, and takes their wall time and peak memory."""

import json
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parent
ENVIRONMENT = os.environ | {
    "OPENBLAS_NUM_THREADS": "1",
    "OMP_NUM_THREADS": "1",
    "NGS_NUM_THREADS": "1",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "PYTHONDONTWRITEBYTECODE": "1",
}
# On one machine, Open MPI need not probe for networks.
MPIRUN = ["mpirun", "--oversubscribe", "--mca", "pml", "ob1", "--mca", "btl", "self,vader"]
# A short run is repeated, up to three times, until this many seconds are spent. The fastest counts.
REPEAT_WITHIN = 10


@dataclass
class Run:
    seconds: float
    megabytes: float  # of the largest process
    answer: Any = field(repr=False)  # what a peer printed, or socle's results.json

    @property
    def unknowns(self) -> int:
        return int(self.answer["run"]["unknowns"])

    def phases(self, *names: str) -> float:
        return float(sum(self.answer["run"]["timings"][name]["seconds"] for name in names))

    def probe(self, name: str, quantity: str, analysis: str = "default") -> float:
        return float(self.answer["analyses"][analysis]["probes"][name][quantity])


def once(command: list[str], model: str | None) -> Run:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "model.toml").write_text(model or "")
        launcher = [sys.executable, "-S", str(FOLDER / "timed.py"), "cost"]
        with (folder / "out").open("w") as out, (folder / "err").open("w") as err:
            ended = subprocess.run(launcher + command, cwd=folder, stdout=out, stderr=err, env=ENVIRONMENT, check=False)
        if ended.returncode != 0:
            sys.exit(f"{' '.join(command)} failed:\n{(folder / 'err').read_text()}")
        seconds, megabytes = map(float, (folder / "cost").read_text().split())
        answer = json.loads((folder / ("model.results/results.json" if model else "out")).read_text())
    return Run(seconds, megabytes, answer)


def fastest(command: list[str], model: str | None = None) -> Run:
    runs = [once(command, model)]
    while len(runs) < 3 and sum(run.seconds for run in runs) < REPEAT_WITHIN:
        runs.append(once(command, model))
    return min(runs, key=lambda run: run.seconds)


def peer(script: str, *settings: object) -> Run:
    return fastest([sys.executable, str(FOLDER / "peers" / script), *map(str, settings)])


def after_imports(script: Path, *settings: object) -> Run:
    """The time of a script, but for that of starting Python and of its imports."""
    command = [sys.executable, str(FOLDER / "after_imports.py"), str(script), *map(str, settings)]
    runs = [once(command, None) for _ in range(5)]
    return min((Run(run.answer[0], run.megabytes, run.answer[1]) for run in runs), key=lambda run: run.seconds)


class Socle:
    """Measures each model only once."""

    def __init__(self, program: Path, released: Path) -> None:
        self.program = program.resolve()
        self.released_program = released.resolve()
        self.runs: dict[tuple[str, int], Run] = {}

    def __call__(self, model: str, ranks: int = 1) -> Run:
        if (model, ranks) not in self.runs:
            launcher = [*MPIRUN, "-np", str(ranks)] if ranks > 1 else []
            self.runs[model, ranks] = fastest([*launcher, str(self.program), "run", "model.toml", "--quiet"], model)
        return self.runs[model, ranks]

    def released(self, model: str) -> Run:
        if not self.released_program.exists():
            sys.exit(f"this row needs the last release, built as {self.released_program}")
        return fastest([str(self.released_program), "run", "model.toml", "--quiet"], model)
