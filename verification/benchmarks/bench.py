"""Runs socle beside its peers and beside itself, checks that the answers agree, and prints the ratios.

usage: bench.py SOCLE RELEASED [ROW...]

The rows building, plate, frame, flat-slab, ranks and storeys run by default. The others run when they are named:
growth, cases, modes, many-piles, and three that need RELEASED, the program of the last release: piles, buildings and
release.
"""

import sys
from collections.abc import Callable
from pathlib import Path

import buildings
import cored_building
import models
from measure import FOLDER, Run, Socle, after_imports, peer

PLATE = models.clamped_square(0.0088)
TOWER = buildings.tapering_tower(40)
BE_SLAB = models.perforated_slab(0.035)


def row(work: str, measured: str, ratio: float, target: float, at_least: bool = False) -> None:
    holds = ratio >= target if at_least else ratio <= target
    bound = f"{'≥' if at_least else '≤'} {target:.3g}"
    print(f"| {work} | {measured} | {ratio:.2f} | {bound} | {'met' if holds else 'missed'} |", flush=True)


def faster(work: str, own: Run, other: Run, target: float) -> None:
    row(f"{work}: speed", f"{own.seconds:.2f} s, {other.seconds:.2f} s", other.seconds / own.seconds, target, True)


def longer(work: str, own: float, other: float, target: float) -> None:
    row(f"{work}: time", f"{own:.2f} s, {other:.2f} s", own / other, target)


def larger(work: str, own: Run, other: Run, target: float) -> None:
    row(f"{work}: memory", f"{own.megabytes:.0f} MB, {other.megabytes:.0f} MB", own.megabytes / other.megabytes, target)


def require_agreement(work: str, found: list[float], reference: list[float], tolerance: float) -> None:
    error = max(abs(a - b) for a, b in zip(found, reference, strict=True)) / max(map(abs, reference))
    if not error <= tolerance:
        sys.exit(f"{work}: the answers differ by {error:.2g}, where {tolerance:g} is allowed")


def building(socle: Socle) -> None:
    own = socle(cored_building.model(cored_building.SOCLE_SETTING))
    opensees = peer("opensees_building.py", *cored_building.OPENSEES_SETTING)
    frequency = own.answer["analyses"]["modes"]["frequencies"][0]
    for answer in ([own.probe("top", "uy", "static"), frequency, own.probe("span", "mx", "static")], opensees.answer):
        for found, reference in zip(answer, cored_building.REFERENCE, strict=True):
            require_agreement("six storeys with a core", [found], [reference], cored_building.ACCURACY)
    faster("six storeys with a core, linear and modal, against OpenSeesPy", own, opensees, 10)


def plate(socle: Socle) -> None:
    own, getfem = socle(PLATE), peer("getfem_square.py")
    require_agreement("plate", [own.probe("centre", "uz")], getfem.answer, 1e-5)
    faster(f"plate of {own.unknowns:,} unknowns against GetFEM", own, getfem, 6)
    larger("the same", own, getfem, 0.5)
    longer("the same against its ordering and factorisation", own.seconds, own.phases("order", "factorise"), 1.6)


def frame(socle: Socle) -> None:
    own = socle(models.frame(10, 40, "nonlinear"))
    steps = len(own.answer["analyses"]["default"]["path"])
    for count, label, target in ((steps, f"in the same {steps} load steps", 3), (1, "in one step, with no path", 1.5)):
        runs = [peer("opensees_frame.py", solver, "KrylovNewton", count) for solver in ("BandSPD", "Mumps")]
        opensees = min(runs, key=lambda run: run.seconds)
        # With one element a member, OpenSees leaves out P-delta within the members.
        require_agreement("frame", [own.probe("top", "ux")], opensees.answer, 5e-3)
        faster(f"nonlinear frame against OpenSeesPy {label}", own, opensees, target)


def flat_slab(_: Socle) -> None:
    reference = peer("flat_slab.py").answer
    # Each program has the fastest settings that were found to reach the accuracy.
    own = after_imports(FOLDER / "flat_slab_from_python.py", "be", "mesh.size = 10")
    peers = {
        "NGSolve": after_imports(FOLDER / "peers/ngsolve_flat_slab.py", 4, 3, 0.6),
        "GetFEM": after_imports(FOLDER / "peers/getfem_flat_slab.py", 0.083, 0.25, 0.5, 1.2),
    }
    for name, run in (peers | {"socle": own}).items():
        require_agreement(name, run.answer, reference, 1e-3)
    name = min(peers, key=lambda key: peers[key].seconds)
    faster(f"flat slab to 0.1 %, from Python and without imports, against {name}", own, peers[name], 3)


def estimate_on_many_ranks(one: Run, two: Run) -> None:
    """Fits Amdahl's law to each phase, and takes all time outside the phases as serial."""
    shared = 0.0
    for name in one.answer["run"]["timings"].keys() & two.answer["run"]["timings"].keys():
        shared += min(max(2 * (one.phases(name) - two.phases(name)), 0), one.phases(name))
    seconds = [f"{one.seconds - shared * (1 - 1 / count):.1f} s" for count in (64, 512)]
    print(f"| the same on 64 and 512 ranks, an estimate | {', '.join(seconds)} | | | |", flush=True)


def ranks(socle: Socle) -> None:
    empty = [socle(models.frame(1, 1, "linear"), count).megabytes for count in (1, 4)]
    for work, model, probe, target in (
        ("tower of 40 different floors", TOWER, "span", 1.8),
        ("plate", models.clamped_square(0.005), "centre", 1.7),
        ("400 piles", models.piled_raft(20), "centre", 1.7),
        ("boundary-element slab", BE_SLAB, "centre", 1.8),
    ):
        one, two, four = (socle(model, count) for count in (1, 2, 4))
        require_agreement(work, [run.probe(probe, "uz") for run in (two, four)], [one.probe(probe, "uz")] * 2, 1e-6)
        faster(f"{work}, {one.unknowns:,} unknowns, 2 ranks against 1", two, one, target)
        estimate_on_many_ranks(one, two)
        alone, largest = one.megabytes - empty[0], four.megabytes - empty[1]
        measured = f"{largest:.0f} MB, {alone:.0f} MB"
        row("the same, largest of 4 ranks against 1, less an empty run: memory", measured, largest / alone, 0.33)


def storeys(socle: Socle) -> None:
    low, tall = socle(buildings.tapering_tower(4)), socle(TOWER)
    longer("40 different floors against 4", tall.seconds, low.seconds, 12)
    larger("the same", tall, low, 12)


def growth(socle: Socle) -> None:
    # The work and the memory of the factorisation grow with these powers of the unknowns: nested dissection in three
    # dimensions, and dense LU.
    solid, dense = (2, 4 / 3), (3, 2)
    for work, small, large, powers in (
        ("plate", models.clamped_square(0.028), PLATE, None),
        ("piled raft", models.piled_raft(6), models.piled_raft(20), None),
        ("3D frame", models.frame(6, 18, "linear"), models.frame(14, 38, "linear"), solid),
        ("boundary-element slab", models.perforated_slab(0.36), BE_SLAB, dense),
        ("wall", models.perforated_wall(0.4), models.perforated_wall(0.04), dense),
    ):
        before, after = socle(small), socle(large)
        times = after.unknowns / before.unknowns
        most = [times**power for power in powers] if powers else [1.5 * times, 1.3 * times]
        longer(f"{work} at {times:.1f} times the unknowns", after.seconds, before.seconds, most[0])
        larger("the same", after, before, most[1])


def piles(socle: Socle) -> None:
    released = socle.released(models.piled_raft(20))
    for contact, target in (("smooth", 2), ("bonded", 8)):
        before, after = socle(models.piled_raft(10, contact)), socle(models.piled_raft(20, contact))
        require_agreement("piles", [after.probe("centre", "uz")], [released.probe("centre", "uz")], 0.1)
        longer(f"400 {contact} piles against the release", after.seconds, released.seconds, target)
        longer(f"400 {contact} piles against 100", after.seconds, before.seconds, 6)
        larger("the same", after, before, 6)
    few, many = (socle(models.piled_raft(10, sizes=sizes)) for sizes in (10, 40))
    longer("100 piles of 40 lengths against 10", many.seconds, few.seconds, 4)


def many_piles(socle: Socle) -> None:
    run = socle(models.piled_raft(40))
    row(f"1,600 piles, {run.unknowns:,} unknowns: GB", f"{run.seconds:.0f} s", run.megabytes / 1024, 12)


def cases(socle: Socle) -> None:
    one, twenty = socle(PLATE), socle(models.clamped_square(0.0088, 20))
    require_agreement("cases", [twenty.probe("centre", "uz")], [one.probe("centre", "uz")], 1e-6)
    seconds = [run.answer["run"]["seconds"]["solve"] for run in (twenty, one)]
    longer("20 load cases on the plate against 1, output aside", seconds[0], seconds[1], 2)


def whole_buildings(socle: Socle) -> None:
    raft, released = socle(buildings.on_a_raft()), socle.released(buildings.on_a_raft())
    for probe, quantity in (("top", "uz"), ("span", "mx"), ("colfoot", "My"), ("mid", "my")):
        found, reference = (run.probe(probe, quantity, "uls2") for run in (raft, released))
        require_agreement("six storeys", [found], [reference], 2e-3)
    faster("six storeys on a raft against the release", raft, released, 25)
    row("the same: GB", f"{raft.megabytes:.0f} MB", raft.megabytes / 1024, 1)
    longer("six storeys on pads against the raft", socle(buildings.on_pads()).seconds, raft.seconds, 2)
    tall = socle(buildings.on_piles())
    longer("thirty storeys on piles against the raft", tall.seconds, raft.seconds, 5)
    row("the same: GB", f"{tall.megabytes:.0f} MB", tall.megabytes / 1024, 3)
    cored = socle(buildings.with_a_core())
    longer("thirty storeys with a core of walls against the raft", cored.seconds, raft.seconds, 15)
    row("the same: GB", f"{cored.megabytes:.0f} MB", cored.megabytes / 1024, 6)
    lifting, released = socle(buildings.LIFTING_RAFT), socle.released(buildings.LIFTING_RAFT)
    require_agreement("lift-off", [lifting.probe("mid", "uz")], [released.probe("mid", "uz")], 1e-3)
    faster("a raft that lifts off, against the release", lifting, released, 25)


def modes(socle: Socle) -> None:
    vibrating, static = socle(buildings.with_a_core(buildings.CORE_MODES)), socle(buildings.with_a_core())
    longer(
        "12 modes of thirty storeys with a core against its three other analyses", vibrating.seconds, static.seconds, 1
    )


def release(socle: Socle) -> None:
    for work, model in {
        "plate": PLATE,
        "20 load cases": models.clamped_square(0.0088, 20),
        "nonlinear frame": models.frame(10, 40, "nonlinear"),
        "3D frame": models.frame(14, 38, "linear"),
        "flat slab": models.flat_slab("fe"),
        "boundary-element slab": BE_SLAB,
        "wall": models.perforated_wall(0.04),
        "400 piles": models.piled_raft(20),
    }.items():
        longer(f"{work} against the release", socle(model).seconds, socle.released(model).seconds, 1.1)


ROWS: dict[str, Callable[[Socle], None]] = {
    "building": building,
    "plate": plate,
    "frame": frame,
    "flat-slab": flat_slab,
    "ranks": ranks,
    "storeys": storeys,
    "growth": growth,
    "piles": piles,
    "cases": cases,
    "buildings": whole_buildings,
    "modes": modes,
    "release": release,
    "many-piles": many_piles,
}


def main() -> None:
    names = sys.argv[3:] or list(ROWS)[:6]
    if len(sys.argv) < 3 or not set(names) <= set(ROWS):
        sys.exit(__doc__)
    socle = Socle(Path(sys.argv[1]), Path(sys.argv[2]))
    print("| work | measured | ratio | target | |\n| --- | --- | --- | --- | --- |")
    for name in names:
        ROWS[name](socle)


if __name__ == "__main__":
    main()
