"""Flat-slab buildings with a core, on three layers of soil, each with four analyses."""

from collections.abc import Sequence

STOREY = 3.4
BAY = 7.5
SITE = """[soil.site]
layers = [
  { thickness = 3, E = 4e4, nu = 0.3 },
  { thickness = 9, E = 2e4, nu = 0.35 },
  { thickness = 30, E = 1e5, nu = 0.3 },
]
"""
ANALYSES = """analysis = [
  { name = "sls", loads = { dead = 1, live = 1 } },
  { name = "uls", loads = { dead = 1.35, live = 1.5, wind = 0.9 } },
  { name = "uls2", type = "second-order", loads = { dead = 1.35, live = 1.5, wind = 0.9 } },
  { name = "buck", type = "buckling", loads = { dead = 1.35, live = 1.5 } },
]
"""
CORE_ANALYSES = """analysis = [
  { name = "sls", loads = { dead = 1, live = 1 } },
  { name = "uls2", type = "second-order", loads = { dead = 1.35, live = 1.5, wind = 0.9 } },
  { name = "buck", type = "buckling", loads = { dead = 1.35, live = 1.5 } },
]
"""
CORE_MODES = """analysis = [{ name = "modes", type = "modal", modes = 12, g = 9.81, mass = { dead = 1, live = 0.3 } }]
"""
Point = tuple[float, float]
LOW_CORE = (15, 11.25)
LOW_COLUMNS = [(BAY * i, BAY * j) for i in range(5) for j in range(4) if i != 2 or j in (0, 3)]


def slab(name: str, low: Point, high: Point, margin: float, more: str) -> str:
    (west, south), (east, north) = ([round(x + sign * margin, 9) for x in at] for sign, at in ((-1, low), (1, high)))
    outline = [[west, south], [east, south], [east, north], [west, north]]
    return f'[[slab]]\nname = "{name}"\noutline = {outline}\nmaterial = "c"\n{more}\n'


def footing(name: str, low: Point, high: Point, margin: float, thickness: float) -> str:
    return slab(name, low, high, margin, f'thickness = {thickness}\nsoil = "site"')


def probe(name: str, body: str, *at: float) -> str:
    return f'[[probe]]\nname = "{name}"\non = "{body}"\nat = {list(at)}\n'


def superstructure(storeys: int, columns: Sequence[Point], width: float, core: Point, box: Point, foot: int) -> str:
    """Square columns of that `width`, of which `foot` has a probe, and a core with the side and the wall of `box`."""
    height = round(STOREY * storeys, 9)
    floors = [f"L{storey + 1}" for storey in range(storeys)]
    text = f"""material.c = {{ E = 33e6, nu = 0.2, weight = 25 }}
section.col = {{ shape = "rectangle", b = {width}, h = {width} }}
section.core = {{ shape = "box", b = {box[0]}, h = {box[0]}, t = {box[1]} }}
load = [
  {{ case = "dead", self_weight = 1 }},
  {{ case = "dead", on = {floors}, pressure = 1.5 }},
  {{ case = "dead", on = {floors}, edge = [1, 2, 3, 4], line = [0, 0, -6] }},
  {{ case = "live", on = {floors}, pressure = 3 }},
  {{ case = "wind", on = {floors}, edge = 4, line = [4.08, 0, 0] }},
]
{ANALYSES}{SITE}"""
    for name, (x, y), section in [*((f"C{i}", at, "col") for i, at in enumerate(columns)), ("core", core, "core")]:
        text += f'[[member]]\nname = "{name}"\nfrom = {[x, y, 0]}\nto = {[x, y, height]}\n'
        text += f'material = "c"\nsection = "{section}"\n'
    for storey, name in enumerate(floors, 1):
        text += slab(name, columns[0], columns[-1], width / 2, f"thickness = 0.28\nz = {round(STOREY * storey, 9)}")
    text += probe("top", "core", *core, height) + probe("span", "L3", BAY / 2, BAY / 2)
    return text + probe("colfoot", f"C{foot}", *columns[foot], 0)


def six_storeys() -> str:
    return superstructure(6, LOW_COLUMNS, 0.5, LOW_CORE, (5, 0.25), 5)


def on_a_raft() -> str:
    return six_storeys() + footing("raft", LOW_COLUMNS[0], LOW_COLUMNS[-1], 1.5, 0.9) + probe("mid", "raft", *LOW_CORE)


def on_pads() -> str:
    text = six_storeys()
    for i, (x, y) in enumerate(LOW_COLUMNS):
        outer_sides = (x in (0, 4 * BAY)) + (y in (0, 3 * BAY))
        text += footing(f"F{i}", (x, y), (x, y), 2 - 0.4 * outer_sides, 0.8)
    return text + footing("Fcore", LOW_CORE, LOW_CORE, 4, 1.2)


def on_piles() -> str:
    """Thirty storeys."""
    columns = [(BAY * i, BAY * j) for i in range(5) for j in range(5) if {i, j} & {0, 4}]
    return f"""{superstructure(30, columns, 0.9, (15, 15), (9, 0.45), 2)}
{footing("raft", columns[0], columns[-1], 1.5, 2.5)}{probe("mid", "raft", 15, 15)}
[[pile]]
name = "piles"
grid = {{ from = [0, 0], step = [3.75, 3.75], count = [9, 9] }}
length = 25
diameter = 1.2
material = "c"
soil = "site"
"""


def with_a_core(analyses: str = CORE_ANALYSES) -> str:
    """Thirty storeys on a ring of columns and a core of walls with doors, on 81 piles."""
    ring = [[BAY * i, BAY * j] for i in range(5) for j in range(5) if {i, j} & {0, 4}]
    floor = "z = { from = 3.4, step = 3.4, count = 30 }\nthickness = 0.28\n"
    shaft = "holes = [[[10.5, 15], [19.5, 15], [19.5, 19.5], [10.5, 19.5]]]"
    return (
        f"""material.c = {{ E = 33e6, nu = 0.2, weight = 25 }}
section.col = {{ shape = "rectangle", b = 0.9, h = 0.9 }}
load = [
  {{ case = "dead", self_weight = 1 }},
  {{ case = "dead", on = "floors", pressure = 1.5 }},
  {{ case = "live", on = "floors", pressure = 3 }},
  {{ case = "wind", on = "floors", edge = 4, line = ["3.4 * (z / 10)^0.3", 0, 0] }},
]
{analyses}cut = [{{ name = "base", on = "core", z = 2.9, at = [15, 15] }}]
member = [{{ name = "columns", at = {ring}, z = [0, 102], material = "c", section = "col" }}]
{SITE}[[pile]]
name = "piles"
grid = {{ from = [0, 0], step = [3.75, 3.75], count = [9, 9] }}
length = 25
diameter = 1.2
material = "c"
soil = "site"
[[wall]]
name = "core"
plan = [[10.5, 10.5], [19.5, 10.5], [19.5, 19.5], [10.5, 19.5], [10.5, 10.5]]
z = [0, 102]
thickness = 0.45
material = "c"
holes = [[[3.5, 0], [5.5, 0], [5.5, 2.4], [3.5, 2.4]]]
repeat_holes = {{ step = 3.4, count = 30 }}
"""
        + footing("raft", (0, 0), (30, 30), 1.5, 2.5)
        + slab("floors", (0, 0), (30, 30), 0.45, floor + shaft)
        + probe("top", "core", 10.5, 13, 102)
        + probe("span", "floors", 5, 15, 10.2)
        + probe("mid", "raft", 15, 15)
    )


def tapering_tower(storeys: int) -> str:
    """No two floors have the same outline, opening or thickness. The columns are fixed in the ground."""
    height = round(STOREY * storeys, 9)
    columns = [list(at) for at in LOW_COLUMNS]
    floors = [f"L{storey + 1}" for storey in range(storeys)]
    text = f"""material.c = {{ E = 33e6, nu = 0.2, weight = 25 }}
section.col = {{ shape = "rectangle", b = 0.7, h = 0.7 }}
section.core = {{ shape = "rectangle", b = 3, h = 3 }}
load = [{{ on = {floors}, pressure = 10 }}, {{ on = {floors}, edge = 4, line = [2, 0, 0] }}]
support = [{{ at = {[[*at, 0] for at in [*columns, LOW_CORE]]}, fix = "all" }}]
member = [
  {{ name = "columns", at = {columns}, z = [0, {height}], material = "c", section = "col" }},
  {{ name = "core", from = {[*LOW_CORE, 0]}, to = {[*LOW_CORE, height]}, material = "c", section = "core" }},
]
"""
    for storey, name in enumerate(floors, 1):
        share = storey / storeys
        west = round(17 + 3 * share, 9)
        opening = [[west, 17], [west + 2, 17], [west + 2, 20], [west, 20]]
        more = f"thickness = {round(0.3 - 0.04 * share, 9)}\nz = {round(STOREY * storey, 9)}\nholes = [{opening}]"
        text += slab(name, LOW_COLUMNS[0], LOW_COLUMNS[-1], 2 - share, more)
    return text + probe("top", "core", *LOW_CORE, height) + probe("span", "L3", BAY / 2, BAY / 2)


LIFTING_RAFT = """material.m = { E = 3e7, nu = 0.2 }
soil.site = { E = 1e5, nu = 0.3, tension = false }
slab = [{ name = "raft", outline = { center = [0, 0], radius = 6 }, thickness = 0.3, material = "m", soil = "site" }]
load = [{ on = "raft", pressure = 2000, over = { center = [0, 0], radius = 0.5 } }]
probe = [{ name = "mid", on = "raft", at = [0, 0] }, { name = "edge", on = "raft", at = [6, 0] }]
"""
