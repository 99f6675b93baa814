"""The flat slab by NGSolve: hybrid Hellan-Herrmann-Johnson elements, condensed. Prints mx over each column.

usage: ngsolve_flat_slab.py ORDER SIZE GRADING
"""

import json
import sys

import ngsolve as ng
import numpy as np
from flat_slab import LENGTH, NU, PLACES, PRESSURE, SIDE, WIDTH
from netgen.geom2d import SplineGeometry

order, size, grading = int(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3])
plan = SplineGeometry()
plan.AddRectangle((0, 0), (LENGTH, WIDTH), bc="edge")
for i, (x, y) in enumerate(PLACES):
    low, high = (x - SIDE / 2, y - SIDE / 2), (x + SIDE / 2, y + SIDE / 2)
    plan.AddRectangle(low, high, bc="face", leftdomain=2 + i, rightdomain=1)
    plan.SetMaterial(2 + i, f"column{i}")
mesh = ng.Mesh(plan.GenerateMesh(maxh=size, grading=grading))

space = (
    ng.Discontinuous(ng.HDivDiv(mesh, order=order))
    * ng.H1(mesh, order=order + 1, dirichlet="edge")
    * ng.NormalFacetFESpace(mesh, order=order)
)
(moment, w, slope), (test_moment, v, test_slope) = space.TnT()
n = ng.specialcf.normal(2)
curvature = (moment - NU / (1 + NU) * ng.Trace(moment) * ng.Id(2)) / (1 - NU)
form = ng.BilinearForm(space, symmetric=True, condense=True)
form += (
    ng.InnerProduct(moment, v.Operator("hesse"))
    + ng.InnerProduct(test_moment, w.Operator("hesse"))
    - ng.InnerProduct(curvature, test_moment)
) * ng.dx
form += (
    (moment * n) * n * ((test_slope - ng.grad(v)) * n) + (test_moment * n) * n * ((slope - ng.grad(w)) * n)
) * ng.dx(element_boundary=True)
form.Assemble()
condensed = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky")
identity = ng.IdentityMatrix()
inverse = (identity + form.harmonic_extension) @ condensed @ (
    identity + form.harmonic_extension_trans
) + form.inner_solve

loads = [ng.LinearForm(-PRESSURE * v * ng.dx).Assemble().vec]
loads += [ng.LinearForm(v * ng.dx(f"column{i}")).Assemble().vec for i in range(len(PLACES))]
responses = np.array([(inverse * load).Evaluate().FV().NumPy().copy() for load in loads])
work = np.array([load.FV().NumPy() for load in loads[1:]]) @ responses.T
solution = ng.GridFunction(space)
solution.vec.FV().NumPy()[:] = responses[0] - np.linalg.solve(work[:, 1:], work[:, 0]) @ responses[1:]

print(json.dumps([solution.components[0](mesh(x, y))[0] for x, y in PLACES]))
