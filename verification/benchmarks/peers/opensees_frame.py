"""The 40-storey frame by OpenSeesPy, corotational. Prints ux at the top.

usage: opensees_frame.py SOLVER ALGORITHM STEPS
"""

import json
import sys

import openseespy.opensees as ops

BAYS, STOREYS = 10, 40
E, G = 30e6, 12.5e6
COLUMN = (0.81, E, G, 0.0925, 0.0547, 0.0547, 1)
BEAM = (0.28, E, G, 0.0096, 0.0114, 0.0037, 2)
solver, algorithm, steps = sys.argv[1], sys.argv[2], int(sys.argv[3])

ops.model("basic", "-ndm", 3, "-ndf", 6)
ops.geomTransf("Corotational", 1, 1.0, 0.0, 0.0)
ops.geomTransf("Corotational", 2, 0.0, 0.0, 1.0)
ops.timeSeries("Linear", 1)
ops.pattern("Plain", 1, 1)
row, floor = BAYS + 1, (BAYS + 1) ** 2
nodes, members = floor * (STOREYS + 1), 0
for index in range(nodes):
    node, i, j, k = index + 1, index % row, index % floor // row, index // floor
    ops.node(node, 6.0 * i, 6.0 * j, 3.5 * k)
    if k == 0:
        ops.fix(node, 1, 1, 1, 1, 1, 1)
        continue
    ops.load(node, 8.0, 0.0, -300.0, 0.0, 0.0, 0.0)
    for exists, back, section in ((k, floor, COLUMN), (i, 1, BEAM), (j, row, BEAM)):
        if exists:
            members += 1
            ops.element("elasticBeamColumn", members, node - back, node, *section)

ops.recorder("Node", "-binary", "nodes.bin", "-nodeRange", 1, nodes, "-dof", 1, 2, 3, 4, 5, 6, "disp")
ops.recorder("Element", "-binary", "members.bin", "-eleRange", 1, members, "localForce")
ops.constraints("Plain")
ops.numberer("Plain")  # storey by storey, which is the narrowest band
ops.system(solver)
ops.test("RelativeTotalNormDispIncr", 1e-6, 50)
ops.algorithm(algorithm)
ops.integrator("LoadControl", 1 / steps)
ops.analysis("Static")
if ops.analyze(steps) != 0:
    sys.exit("no convergence")
print(json.dumps([ops.nodeDisp(nodes, 1)]))
ops.wipe()
