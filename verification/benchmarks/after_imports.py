"""Imports what a script imports, and then runs it. Prints the seconds of that run, and what it printed, as JSON.

usage: after_imports.py SCRIPT [ARGUMENT...]
"""

import ast
import contextlib
import io
import json
import runpy
import sys
import time
from pathlib import Path

del sys.argv[0]
script = Path(sys.argv[0])
sys.path.insert(0, str(script.parent))
imports: list[ast.stmt] = [
    line for line in ast.parse(script.read_text()).body if isinstance(line, ast.Import | ast.ImportFrom)
]
exec(compile(ast.Module(imports, []), script, "exec"), {})

printed = io.StringIO()
start = time.perf_counter()
with contextlib.redirect_stdout(printed):
    runpy.run_path(str(script), run_name="__main__")
print(json.dumps([time.perf_counter() - start, json.loads(printed.getvalue())]))
