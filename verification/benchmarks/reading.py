#!/usr/bin/env python3
"""How the CPU time and memory of `socle check` grow with the size of a model.

usage: reading.py SOCLE [KIND...]

Each kind of model is checked at the size of a large building, and at 10 and 100 times that.
"""

import math
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

HEAD = """limits.scale = 10
material.m = { E = 3e7, nu = 0.2 }
section.s = { shape = "circle", d = 0.3 }
soil.g = { E = 3e4, nu = 0.3 }
"""
SLAB = '[[slab]]\nname = "{}"\nthickness = 0.2\nmaterial = "m"\n'


def grid(count: int) -> list[tuple[int, int]]:
    side = math.ceil(math.sqrt(count))
    return [(6 * (i % side), 6 * (i // side)) for i in range(count)]


def square(count: int) -> list[list[int]]:
    far = 6 * math.ceil(math.sqrt(count))
    return [[-3, -3], [far, -3], [far, far], [-3, far]]


def frame(count: int, _: Path) -> str:
    """Storeys of 50 columns and 50 loaded ribs, each with a slab."""
    tables = []
    for storey in range(count // 100):
        z = 3 * storey
        tables.append(SLAB.format(storey) + f"z = {z}\noutline = {square(50)}\n")
        for i, (x, y) in enumerate(grid(50)):
            for name, end in ((f"c{storey}-{i}", [x, y, z - 3]), (f"b{storey}-{i}", [x + 6, y, z])):
                tables.append(
                    f'[[member]]\nname = "{name}"\nfrom = {[x, y, z]}\nto = {end}\nmaterial = "m"\nsection = "s"\n'
                )
            tables.append(f'[[load]]\non = "b{storey}-{i}"\nline = [0, 0, -1]\n')
    return "".join(tables)


def piles(count: int, folder: Path) -> str:
    """A raft on piles from a spreadsheet, each with a load and a probe."""
    rows = "".join(f"{x};{y};12,5;0,6;-900\n" for x, y in grid(count))
    (folder / "piles.csv").write_text("x;y;length;diameter;fz\n" + rows)
    at = 'at.csv = "piles.csv"\n'
    return (
        SLAB.format("raft")
        + f'outline = {square(count)}\nsoil = "g"\n[[pile]]\nname = "p"\nmaterial = "m"\nsoil = "g"\n{at}'
        + f'[[load]]\non = "p"\n{at}[[probe]]\nname = "q"\non = "raft"\n{at}'
    )


def plan(count: int, folder: Path) -> str:
    """A drawn floor on columns that are blocks, with a hole of loose lines and a zone beside every fifth."""

    def loop(layer: str, corners: list[list[int]]) -> str:
        sides = zip(corners, corners[1:] + corners[:1], strict=True)
        return "".join(f"0 LINE 8 {layer} 10 {a[0]} 20 {a[1]} 11 {b[0]} 21 {b[1]} " for a, b in sides)

    text = "0 SECTION 2 BLOCKS 0 BLOCK 2 C 0 CIRCLE 8 0 40 0.25 0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES "
    text += loop("S", square(count)) + "".join(f"0 INSERT 8 C 2 C 10 {x} 20 {y} " for x, y in grid(count))
    for layer, d in (("H", 1), ("Z", 3)):
        text += "".join(loop(layer, [[x + d, y + 1], [x + d + 1, y + 1], [x + d, y + 2]]) for x, y in grid(count)[::5])
    (folder / "plan.dxf").write_text((text + "0 ENDSEC 0 EOF ").replace(" ", "\n"))
    s, h, z, c = (f'{{ dxf = "plan.dxf", layer = "{layer}" }}' for layer in "SHZC")
    return (
        SLAB.format("floor")
        + f"outline = {s}\nholes = {h}\nzones = [{{ outline = {z}, thickness = 0.3 }}]\n"
        + f'[[support]]\non = "floor"\nat = {c}\nfix = "uz"\n'
    )


KINDS: dict[str, Callable[[int, Path], str]] = {"frame": frame, "piles": piles, "plan": plan}


def main() -> None:
    print("| model | members, piles or columns | CPU s | MB |\n| --- | --- | --- | --- |")
    for kind in sys.argv[2:] or KINDS:
        for count in (1_000, 10_000, 100_000):
            with tempfile.TemporaryDirectory() as name:
                folder = Path(name)
                (folder / "model.toml").write_text(HEAD + KINDS[kind](count, folder))
                command = [Path(sys.argv[1]).resolve(), Path("check"), Path("model.toml")]
                child = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
                _, status, usage = os.wait4(child.pid, 0)
                if status != 0:
                    sys.exit(f"socle check failed on {kind} with {count}")
                print(f"| {kind} | {count:,} | {usage.ru_utime + usage.ru_stime:.2f} | {usage.ru_maxrss // 1024} |")


if __name__ == "__main__":
    main()
