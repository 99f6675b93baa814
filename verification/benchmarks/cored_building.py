"""Six flat slabs on pin-ended columns and a closed core, fixed at the base, for socle and for OpenSees. In kN and m."""

STOREYS, STOREY = 6, 3.5
GRID_X, GRID_Y = (0.0, 7.0, 14.0, 21.0, 28.0), (0.0, 6.0, 12.0, 18.0)
CORE_X, CORE_Y = GRID_X[1:3], GRID_Y[1:3]
COLUMNS = [(x, y) for y in GRID_Y for x in GRID_X if x not in CORE_X or y not in CORE_Y]
OVERHANG = 0.5
WEST, EAST, SOUTH, NORTH = GRID_X[0] - OVERHANG, GRID_X[-1] + OVERHANG, GRID_Y[0] - OVERHANG, GRID_Y[-1] + OVERHANG
SLAB, WALL = 0.26, 0.25
E, NU, WEIGHT, G = 33e6, 0.2, 25.0, 9.81
# A column bears on its footprint in socle and on a node in OpenSees. Slender steel boxes keep the two alike.
BOX_SIDE, BOX_WALL, STEEL_E, STEEL_WEIGHT = 0.2, 0.025, 210e6, 78.5
PRESSURE = 4.0  # on the floors, beside their own weight
WIND = 4.2  # along y, per length of each floor's southern edge
MODES = 6
SWAY_AT = (GRID_X[-1], GRID_Y[0])  # uy of the roof
SPAN_AT, SPAN_STOREY = (24.5, 9.0), 3  # mx

# The sway, the first frequency and the span moment, by Richardson's extrapolation of peers/opensees_building.py from
# the meshes "8 8 4 2", "16 16 8 2" and "24 24 12 2", at the observed orders of 2.1, 2.5 and 1.1.
REFERENCE = (1.5540e-3, 2.1945, 44.09)
ACCURACY = 5e-3
# The coarsest settings that were found to reach that accuracy in all three, and to keep it as the mesh is refined.
SOCLE_SETTING = "mesh.size = 3.4"
OPENSEES_SETTING = ("Mumps", 4, 6, 2, 1.25)


def model(mesh: str) -> str:
    """`mesh` holds the settings, such as "mesh.tolerance = 1e-3"."""
    (west, east), (south, north) = CORE_X, CORE_Y
    core = [[west, south], [east, south], [east, north], [west, north]]
    return f"""{mesh}
material.c = {{ E = {E}, nu = {NU}, weight = {WEIGHT} }}
material.steel = {{ E = {STEEL_E}, nu = 0.3, weight = {STEEL_WEIGHT} }}
section.column = {{ shape = "box", b = {BOX_SIDE}, h = {BOX_SIDE}, t = {BOX_WALL} }}
load = [
  {{ case = "gravity", self_weight = 1 }},
  {{ case = "gravity", on = "floors", pressure = {PRESSURE} }},
  {{ case = "wind", on = "floors", edge = 1, line = [0, {WIND}, 0] }},
]
analysis = [
  {{ name = "static", loads = {{ gravity = 1, wind = 1 }} }},
  {{ name = "modes", type = "modal", modes = {MODES}, g = {G}, mass = {{ gravity = 1 }} }},
]
probe = [
  {{ name = "top", on = "floors", at = {[*SWAY_AT, STOREYS * STOREY]} }},
  {{ name = "span", on = "floors", at = {[*SPAN_AT, SPAN_STOREY * STOREY]} }},
]
support = [{{ at = {[[x, y, 0] for x, y in COLUMNS]}, fix = "pinned" }}]
[[slab]]
name = "floors"
z = {{ from = {STOREY}, step = {STOREY}, count = {STOREYS} }}
outline = {[[WEST, SOUTH], [EAST, SOUTH], [EAST, NORTH], [WEST, NORTH]]}
holes = [{core}]
thickness = {SLAB}
material = "c"
[[wall]]
name = "core"
plan = {[*core, core[0]]}
z = [0, {STOREYS * STOREY}]
thickness = {WALL}
material = "c"
edges = ["fixed", "free", "free", "free"]
[[member]]
name = "columns"
kind = "truss"
at = {[list(at) for at in COLUMNS]}
z = [0, {STOREYS * STOREY}]
material = "steel"
section = "column"
"""
