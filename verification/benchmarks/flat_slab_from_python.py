"""The flat slab by socle's Python package. Prints mx over each column.

usage: flat_slab_from_python.py METHOD [MESH]
"""

import json
import sys
import warnings
from pathlib import Path

import models

import socle

warnings.simplefilter("ignore", socle.SocleWarning)
Path("floor.toml").write_text(models.flat_slab(*sys.argv[1:]))
probes = socle.run("floor.toml")["analyses"]["default"]["probes"]
print(json.dumps([probe["mx"] for probe in probes.values()]))
