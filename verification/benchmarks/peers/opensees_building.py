"""The cored building by OpenSeesPy's thin shells. Prints the sway, the first frequency and the span moment.

usage: opensees_building.py SOLVER BAY SPAN ROWS GRADING

A bay has BAY elements each way, or the even number SPAN where it is in line with the span's probe, and a storey of the
core has ROWS. They shrink toward the lines of the core and the floors with the power GRADING, where 1 is uniform.
"""

import json
import math
import sys
from collections import defaultdict
from itertools import pairwise, product
from pathlib import Path

import openseespy.opensees as ops

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
import cored_building as b  # noqa: E402

solver, (bay, span, rows), grading = sys.argv[1], map(int, sys.argv[2:5]), float(sys.argv[5])
SLAB_SECTION, WALL_SECTION, STEEL = 1, 2, 1
# The diaphragm takes the place of the slabs' membrane, so their sections keep only this share of it.
MEMBRANE = 1e-12
Place = tuple[float, float, float]


def divide(start: float, end: float, count: int, fine_start: bool, fine_end: bool) -> list[float]:
    """The lines after `start`."""

    def stretch(t: float) -> float:
        if fine_start and fine_end:
            return math.pow(2 * t, grading) / 2 if t < 0.5 else 1 - math.pow(2 - 2 * t, grading) / 2
        return math.pow(t, grading) if fine_start else 1 - math.pow(1 - t, grading) if fine_end else t

    return [*(start + (end - start) * stretch(i / count) for i in range(1, count)), end]


def lines(stops: list[float], core: tuple[float, ...], probe: float) -> list[float]:
    result = stops[:1]
    for start, end in pairwise(stops):
        count = math.ceil(bay / 8) if end - start <= b.OVERHANG else span if start < probe < end else bay
        result += divide(start, end, count, start in core, end in core)
    return result


xs = lines([b.WEST, *b.GRID_X, b.EAST], b.CORE_X, b.SPAN_AT[0])
ys = lines([b.SOUTH, *b.GRID_Y, b.NORTH], b.CORE_Y, b.SPAN_AT[1])
levels = [b.STOREY * storey for storey in range(b.STOREYS + 1)]
zs = [0.0, *(z for low, high in pairwise(levels) for z in divide(low, high, rows, True, True))]
(west, east), (south, north) = b.CORE_X, b.CORE_Y
along_x, along_y = [x for x in xs if west <= x <= east], [y for y in ys if south <= y <= north]
ring = [(x, south) for x in along_x] + [(east, y) for y in along_y[1:]]
ring += [(x, north) for x in along_x[-2::-1]] + [(west, y) for y in along_y[-2::-1]]
on_core = set(ring)

ops.model("basic", "-ndm", 3, "-ndf", 6)
ops.section("ElasticMembranePlateSection", SLAB_SECTION, b.E * MEMBRANE, b.NU, b.SLAB, 0.0, 1 / MEMBRANE)
ops.section("ElasticMembranePlateSection", WALL_SECTION, b.E, b.NU, b.WALL, 0.0)
ops.uniaxialMaterial("Elastic", STEEL, b.STEEL_E)
ops.timeSeries("Constant", 1)
ops.pattern("Plain", 1, 1)
nodes: dict[Place, int] = {}
weights: dict[Place, float] = defaultdict(float)
elements = 0
probe = (*b.SPAN_AT, levels[b.SPAN_STOREY])
at_probe: list[tuple[int, int]] = []  # elements, each with its corner there


def add(kind: str, places: list[Place], weight: float, *properties: float) -> None:
    global elements
    for place in places:
        if place not in nodes:
            nodes[place] = len(nodes) + 1
            ops.node(nodes[place], *place)
        weights[place] += weight / len(places)
    elements += 1
    ops.element(kind, elements, *(nodes[place] for place in places), *properties)
    if probe in places:
        at_probe.append((elements, places.index(probe)))


for z, (x0, x1), (y0, y1) in product(levels[1:], pairwise(xs), pairwise(ys)):
    if not (west <= x0 < east and south <= y0 < north):
        weight = (b.WEIGHT * b.SLAB + b.PRESSURE) * (x1 - x0) * (y1 - y0)
        add("ShellDKGQ", [(x0, y0, z), (x1, y0, z), (x1, y1, z), (x0, y1, z)], weight, SLAB_SECTION)
for (z0, z1), (p, q) in product(pairwise(zs), pairwise(ring)):
    weight = b.WEIGHT * b.WALL * math.dist(p, q) * (z1 - z0)
    add("ShellDKGQ", [(*p, z0), (*q, z0), (*q, z1), (*p, z1)], weight, WALL_SECTION)
area = 4 * b.BOX_WALL * (b.BOX_SIDE - b.BOX_WALL)
for (z0, z1), p in product(pairwise(levels), b.COLUMNS):
    add("Truss", [(*p, z0), (*p, z1)], b.STEEL_WEIGHT * area * b.STOREY, area, STEEL)

# Only the core has stiffness in a floor's plane. So only its nodes follow the diaphragm, the slab's others keep three
# unknowns, and the floor's horizontal mass sits on the leading node. This keeps the matrices small and sparse.
floors: dict[float, dict[Place, float]] = {z: {} for z in levels[1:]}
for place, weight in weights.items():
    node, mass = nodes[place], weight / b.G
    if place[2] == 0:
        ops.fix(node, 1, 1, 1, 1, 1, 1)
        continue
    ops.load(node, 0.0, 0.0, -weight, 0.0, 0.0, 0.0)
    if place[2] not in floors:
        ops.mass(node, mass, mass, mass, 0.0, 0.0, 0.0)
        continue
    floors[place[2]][place] = mass
    ops.mass(node, 0.0, 0.0, mass, 0.0, 0.0, 0.0)
    if place[:2] not in on_core:
        for dof in (1, 2, 6):
            ops.sp(node, dof, 0.0)  # far faster than `fix`, which searches all earlier constraints
for leader, (z, masses) in enumerate(floors.items(), len(nodes) + 1):
    mass = sum(masses.values())
    cx, cy = (sum(m * place[axis] for place, m in masses.items()) / mass for axis in (0, 1))
    ops.node(leader, cx, cy, z)
    ops.fix(leader, 0, 0, 1, 1, 1, 0)
    ops.mass(leader, mass, mass, 0.0, 0.0, 0.0, sum(m * math.dist(at, (cx, cy, z)) ** 2 for at, m in masses.items()))
    ops.rigidDiaphragm(3, leader, *(nodes[x, y, z] for x, y in ring[1:]))
    wind = b.WIND * (b.EAST - b.WEST)
    ops.load(leader, 0.0, wind, 0.0, 0.0, 0.0, wind * ((b.WEST + b.EAST) / 2 - cx))

ops.constraints("Transformation")
ops.numberer("Plain" if solver == "Mumps" else "RCM")
ops.system(solver)
ops.algorithm("Linear")
ops.integrator("LoadControl", 1.0)
ops.analysis("Static")
if ops.analyze(1) != 0:
    sys.exit("no solution")
sway = ops.nodeDisp(leader, 2) + ops.nodeDisp(leader, 6) * (b.SWAY_AT[0] - cx)

# The mean of the four Gauss points round the probe is of second order, and is closer than values extrapolated to the
# node or differences of the nodes' motions.
moment = 0.0
for element, corner in at_probe:
    ops.eleForce(element)  # brings its stresses up to date
    moment -= ops.eleResponse(element, "stresses")[8 * corner + 3] / len(at_probe)
print(json.dumps([sway, math.sqrt(ops.eigen(b.MODES)[0]) / (2 * math.pi), moment]))
