"""The wall of cases/walls/coupled-walls.toml in plane stress, by NGSolve on rectangles that shrink toward the corners.

usage: coupled_walls.py ORDER LAYERS
"""

import sys
from itertools import pairwise, product

import netgen.meshing as netgen
import ngsolve as ng

E, NU, THICKNESS = 3e7, 0.2, 0.25
STOREYS, STOREY, DOOR = 12, 3.0, 2.4
order, layers = int(sys.argv[1]), int(sys.argv[2])


def graded(stops: list[float]) -> list[float]:
    shares = [0.5 * 0.15**layer for layer in range(layers)]
    inner = {a + (b - a) * t for a, b in pairwise(stops) for share in shares for t in (share, 1 - share)}
    return sorted(inner | set(stops))


xs = graded([0, 4, 6, 11])
zs = graded([*(STOREY * storey + step for storey in range(STOREYS) for step in (0, DOOR)), STOREY * STOREYS])
grid = netgen.Mesh(dim=2)
wall = grid.AddRegion("wall", dim=2)
base, left, top = (grid.AddRegion(name, dim=1) for name in ("base", "left", "top"))
points = {}
for across, up in product(pairwise(xs), pairwise(zs)):
    if 4 < sum(across) / 2 < 6 and sum(up) / 2 % STOREY < DOOR:
        continue
    places = [(across[0], up[0]), (across[1], up[0]), (across[1], up[1]), (across[0], up[1])]
    for place in places:
        if place not in points:
            points[place] = grid.Add(netgen.MeshPoint(netgen.Pnt(*place, 0)))
    corners = [points[place] for place in places]
    grid.Add(netgen.Element2D(wall, corners))
    for side, edge, is_on in ((0, base, up[0] == 0), (2, top, up[1] == zs[-1]), (3, left, across[0] == 0)):
        if is_on:
            grid.Add(netgen.Element1D([corners[side], corners[(side + 1) % 4]], index=edge))
mesh = ng.Mesh(grid)


def forces(u: ng.CoefficientFunction) -> ng.CoefficientFunction:
    strain = ng.Sym(ng.Grad(u))
    return E * THICKNESS / (1 - NU**2) * ((1 - NU) * strain + NU * ng.Trace(strain) * ng.Id(2))


def mean_along(field: ng.CoefficientFunction, x: tuple[float, float], z: tuple[float, float], length: float) -> float:
    """The mean over a prism's length of the integral across it. That converges as fast as the energy."""
    inside = ng.IfPos((ng.x - x[0]) * (x[1] - ng.x), ng.IfPos((ng.y - z[0]) * (z[1] - ng.y), 1, 0), 0)
    return float(ng.Integrate(inside * field, mesh, order=2 * order)) / length


space = ng.VectorH1(mesh, order=order, dirichlet="base")
trial, test = space.TnT()
stiffness = ng.BilinearForm(ng.InnerProduct(forces(trial), ng.Grad(test)) * ng.dx, symmetric=True).Assemble()
inverse = stiffness.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")
for case, line, loaded in (("uniform", 15, "left"), ("triangle", 30 * ng.y / 36, "left"), ("top", 200 / 11, "top")):
    solution = ng.GridFunction(space)
    solution.vec.data = inverse * ng.LinearForm(line * test[0] * ng.ds(loaded)).Assemble().vec
    n = forces(solution)
    # The load on the first pier makes its moment a parabola, whose mean lies above its value at mid-height.
    bulge = ng.CoefficientFunction(line)(mesh(0, DOOR / 2)) * DOOR**2 / 24 if loaded == "left" else 0
    results = {
        "probes/top/ux": solution(mesh(8.5, 36))[0],
        "cuts/first/N": mean_along(n[1, 1], (0, 4), (0, DOOR), DOOR),
        "cuts/first/M": mean_along(n[1, 1] * (2 - ng.x), (0, 4), (0, DOOR), DOOR) - bulge,
        "cuts/second/M": mean_along(n[1, 1] * (8.5 - ng.x), (6, 11), (0, DOOR), DOOR),
        "cuts/lintel/V": -mean_along(n[0, 1], (4, 6), (11.4, 12), 2),
    }
    for name, value in results.items():
        print(f"{case}/{name} {value:.7g}")
