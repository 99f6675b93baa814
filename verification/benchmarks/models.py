"""The benchmarks' models, as socle reads them. The scripts in peers/ build the same ones."""

CONCRETE = "material.concrete = { E = 30e6, nu = 0.2 }\n"
COLUMNS = [[5 * i, 5 * j] for j in range(1, 6) for i in range(1, 8)]


def clamped_square(size: float, cases: int = 1) -> str:
    """A unit square with D = 1. The first load case is a unit pressure."""
    others = "".join(
        f'[[load]]\ncase = "q{i}"\non = "plate"\npressure = {1 + i}\n'
        f"over = [[0, {i / cases}], [1, {i / cases}], [1, {(i + 1) / cases}], [0, {(i + 1) / cases}]]\n"
        for i in range(1, cases)
    )
    return f"""material.unit = {{ E = 10.92e6, nu = 0.3 }}
mesh = {{ size = {size}, degree = 4 }}
probe = [{{ name = "centre", on = "plate", at = [0.5, 0.5] }}]
[[slab]]
name = "plate"
outline = [[0, 0], [1, 0], [1, 1], [0, 1]]
thickness = 0.01
material = "unit"
edges = "clamped"
[[load]]
on = "plate"
pressure = 1
{others}"""


def frame(bays: int, storeys: int, analysis: str) -> str:
    """Bays of 6 m and storeys of 3.5 m, with gravity and a lateral force on every joint."""
    plan = [(6 * i, 6 * j) for j in range(bays + 1) for i in range(bays + 1)]
    joints = [[x, y, 3.5 * k] for k in range(1, storeys + 1) for x, y in plan]
    members: list[str] = []
    for x, y, z in joints:
        for start, section in (([x, y, z - 3.5], "column"), ([x - 6, y, z], "beam"), ([x, y - 6, z], "beam")):
            if min(start) >= 0:
                members.append(
                    f'[[member]]\nname = "m{len(members)}"\nfrom = {start}\nto = {[x, y, z]}\n'
                    f'material = "concrete"\nsection = "{section}"\ndivisions = 1\n'
                )
    return f"""{CONCRETE}
section.column = {{ A = 0.81, Iy = 0.0547, Iz = 0.0547, J = 0.0925 }}
section.beam = {{ A = 0.28, Iy = 0.0114, Iz = 0.0037, J = 0.0096 }}
support = [{{ at = {[[x, y, 0] for x, y in plan]}, fix = "all" }}]
load = [{{ at = {joints}, force = [8, 0, -300] }}]
probe = [{{ name = "top", on = "m{len(members) - 1}", at = {joints[-1]} }}]
analysis = [{{ name = "default", type = "{analysis}" }}]
{"".join(members)}"""


def flat_slab(method: str, mesh: str = "") -> str:
    """40 m x 30 m, hinged, on 35 columns, with a probe over each."""
    return f"""{CONCRETE}{mesh}
support = [{{ on = "floor", at = {COLUMNS}, size = [0.5, 0.5], fix = ["uz"] }}]
load = [{{ on = "floor", pressure = 10 }}]
probe = [{{ name = "column", on = "floor", at = {COLUMNS} }}]
[[slab]]
name = "floor"
outline = [[0, 0], [40, 0], [40, 30], [0, 30]]
thickness = 0.25
material = "concrete"
edges = "hinged"
method = "{method}"
"""


PERFORATED = """outline = [[0, 0], [8, 0], [8, 8], [0, 8]]
holes = [{ center = [2, 2], radius = 0.6 }, { center = [6, 2], radius = 0.6 }, { center = [4, 6], radius = 1.2 }]
thickness = 0.25
material = "concrete"
"""


def perforated_slab(size: float) -> str:
    return f"""{CONCRETE}mesh.size = {size}
load = [{{ on = "floor", pressure = 10 }}]
probe = [{{ name = "centre", on = "floor", at = [4, 4] }}]
[[slab]]
name = "floor"
{PERFORATED}edges = "clamped"
method = "be"
"""


def perforated_wall(size: float) -> str:
    return f"""{CONCRETE}mesh.size = {size}
load = [{{ on = "wall", edge = 3, line = [10, 0, -100] }}]
[[wall]]
name = "wall"
{PERFORATED}edges = ["fixed", "free", "free", "free"]
"""


def piled_raft(side: int, contact: str = "", sizes: int = 1) -> str:
    """`side` x `side` piles, 3 m apart, under a raft on three layers. They take turns among some lengths."""
    width = 3 * side
    places = [[1.5 + 3 * (i % side), 1.5 + 3 * (i // side)] for i in range(side * side)]
    piles = "".join(
        f'[[pile]]\nname = "piles-{size}"\nat = {places[size::sizes]}\nlength = {20 - 4 * size / sizes}\n'
        'diameter = 0.8\nmaterial = "concrete"\nsoil = "site"\n'
        for size in range(sizes)
    )
    return f"""{CONCRETE}mesh.size = 1
load = [{{ on = "raft", pressure = 200 }}]
probe = [{{ name = "centre", on = "raft", at = [{width / 2}, {width / 2}] }}]
[soil.site]
{f'contact = "{contact}"' if contact else ""}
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
{piles}"""
