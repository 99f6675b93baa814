"""The flat slab by GetFEM's Argyris element on a graded grid. Prints mx over each column.

usage: getfem_flat_slab.py OFFSET...    the distances of the grid's lines from a column's centre
"""

import json
import sys

import getfem as gf
import numpy as np
from flat_slab import COLUMNS_X, COLUMNS_Y, LENGTH, NU, PLACES, PRESSURE, SIDE, WIDTH, grid_lines

gf.util_trace_level(0)
gf.util_warning_level(0)
offsets = [float(word) for word in sys.argv[1:]]
mesh = gf.Mesh("regular simplices", grid_lines(COLUMNS_X, LENGTH, offsets), grid_lines(COLUMNS_Y, WIDTH, offsets))
mesh.set_region(1, mesh.outer_faces())
space = gf.MeshFem(mesh, 1)
space.set_fem(gf.Fem("FEM_ARGYRIS"))
rule = gf.MeshIm(mesh, gf.Integ("IM_TRIANGLE(6)"))

model = gf.Model("real")
model.add_fem_variable("w", space)
model.add_initialized_data("nu", [NU])
model.add_linear_term(rule, "(1 - nu) * Hess_w : Hess_Test_w + nu * Trace(Hess_w) * Trace(Hess_Test_w)", -1, True, True)
model.add_source_term_brick(rule, "w", str(-PRESSURE))
edge_rule = gf.MeshIm(mesh, gf.Integ("IM_TRIANGLE(10)"))
model.add_linear_term(edge_rule, "1e8 * w * Test_w", 1, True, True)
reach = SIDE / 2 + 1e-6
for i, (x, y) in enumerate(PLACES):
    mesh.set_region(2 + i, np.atleast_2d(mesh.convexes_in_box([x - reach, y - reach], [x + reach, y + reach])))
    model.add_variable(f"p{i}", 1)
    model.add_linear_term(rule, f"p{i} * Test_w + w * Test_p{i}", 2 + i, True)
model.solve("lsolver", "mumps")

curvatures = np.array([model.interpolation("Hess_w", [[x], [y]], mesh) for x, y in PLACES])
print(json.dumps(list(curvatures[:, 0] + NU * curvatures[:, 3])))
