"""Time and memory of a piled raft on three layers, as it grows.

    growth.py [--socle PROGRAM] [--ranks N] [SIDE ...]

A raft of SIDE x SIDE piles, 3 m apart, is solved at size = 1. The default sides are 10 and 20.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

MODEL = """format = 1
material.concrete = {{ E = 30e6, nu = 0.2 }}
mesh.size = 1

[soil.site]
layers = [
  {{ thickness = 6, E = 1.5e4, nu = 0.35 }},
  {{ thickness = 10, E = 4e4, nu = 0.3 }},
  {{ E = 1.2e5, nu = 0.25 }},
]

[[slab]]
name = "raft"
outline = [[0, 0], [{width}, 0], [{width}, {width}], [0, {width}]]
thickness = 1.2
material = "concrete"
soil = "site"

[[pile]]
name = "piles"
grid = {{ from = [1.5, 1.5], step = [3, 3], count = [{side}, {side}] }}
length = 20
diameter = 0.8
material = "concrete"
soil = "site"

[[load]]
on = "raft"
pressure = 200
"""


def measure(command: list[str], side: int) -> tuple[float, float]:
    """Solves one raft, prints its row, and returns the seconds and the peak megabytes of the largest process."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder) / "raft.toml"
        model.write_text(MODEL.format(side=side, width=3 * side))
        start = time.perf_counter()
        process = subprocess.Popen([*command, "run", str(model), "--out", folder, "--quiet"])
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if status != 0:
            sys.exit(f"socle failed on {side * side} piles")
        results = json.loads((Path(folder) / "results.json").read_text())
    raft = results["analyses"]["default"]["slabs"]["raft"]
    megabytes = usage.ru_maxrss / 1024
    print(
        f"| {side * side} | {3 * side} | {results['run']['unknowns']} | {seconds:.1f} | {megabytes:.0f} "
        f"| {1000 * raft['mean_settlement']:.2f} | {raft['raft_share']:.3f} |",
        flush=True,
    )
    return seconds, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sides", metavar="SIDE", type=int, nargs="*", default=[10, 20])
    parser.add_argument("--socle", default="build/bin/socle")
    parser.add_argument("--ranks", type=int, default=1)
    options = parser.parse_args()
    launcher = ["mpirun", "-np", str(options.ranks)] if options.ranks > 1 else []
    print("| piles | raft, m | unknowns | seconds | peak MB a rank | mean settlement, mm | raft's share |")
    print("| --- " * 7 + "|")
    costs = [measure([*launcher, options.socle], side) for side in options.sides]
    for i in range(1, len(costs)):
        print(
            f"{options.sides[i - 1] ** 2} to {options.sides[i] ** 2} piles: "
            f"{costs[i][0] / costs[i - 1][0]:.1f} times the time, {costs[i][1] / costs[i - 1][1]:.1f} times the memory"
        )


if __name__ == "__main__":
    main()
