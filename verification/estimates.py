"""Measures how far the error estimates can be trusted.

estimates.py SOCLE references MODEL...    the share of true errors, against [[expect]], within three estimates
estimates.py SOCLE tolerances MODEL...    each governing value at tolerance 1e-2 against that at 1e-3

It exits with 1 if the share is below 19 in 20, or a governing value is off by more than three of its estimates.
"""

import html
import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import tomllib

LISTS = ("factors", "frequencies", "periods")


@dataclass
class Comparison:
    name: str
    value: float
    reference: float
    estimate: float
    rounding: float

    def is_covered(self) -> bool:
        return abs(self.value - self.reference) <= 3 * self.estimate + self.rounding


def run(socle: str, model: str, *options: str) -> tuple[dict[str, Any], str]:
    """Its results and its report. A model that is refused has neither."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "results"
        subprocess.run([socle, "run", model, "--out", str(out), *options], capture_output=True, check=False)
        if not out.is_dir():
            return {}, ""
        return json.loads((out / "results.json").read_text("utf-8")), (out / "report.html").read_text("utf-8")


def half_unit(number: str) -> float:
    """Of the last digit that is written."""
    return 0.5 * 10.0 ** int(Decimal(number).as_tuple().exponent)


def estimate_at(node: Any, path: str) -> float | None:
    *steps, last = path.split("/")
    if steps[-1] in LISTS:
        steps.insert(-1, "error")
    for step in steps:
        node = node[int(step)] if isinstance(node, list) else node.get(step, {})
    if isinstance(node, list):
        return float(node[int(last)]) if steps[-1] in LISTS else None
    error = node.get("error", {})
    found = error if last == "value" else error.get(last)
    return found if isinstance(found, float) else None


def closest_references(model: str, expectations: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Where a result has a hand method's value beside an exact one, its true error is against the latter."""
    given = tomllib.loads(Path(model).read_text("utf-8")).get("expect", []) if expectations else []
    allowed = [one.get("atol", 0) + one.get("rtol", 0) * abs(one["value"]) for one in given]
    loosest_first = sorted(zip(allowed, expectations, strict=True), key=lambda pair: -pair[0])
    return list({one["result"]: one for _, one in loosest_first}.values())


def against_references(socle: str, model: str) -> list[Comparison]:
    results, _ = run(socle, model)
    comparisons = []
    for one in closest_references(model, results.get("expectations", [])):
        estimate = estimate_at(results["analyses"], one["result"])
        if estimate is not None and one["found"] is not None:
            # A reference with few digits is taken to be exact.
            written = f"{one['value']:.15g}"
            rounding = half_unit(written) if len(Decimal(written).as_tuple().digits) > 3 else 1e-12 * abs(one["value"])
            name = f"{model}: {one['result']} ({one['source']})"
            comparisons.append(Comparison(name, one["found"], one["value"], estimate, rounding))
    return comparisons


def governing_values(report: str) -> dict[str, tuple[str, str]]:
    """Each value with its estimate, as the report gives them."""
    table = report.partition("Governing values")[2].partition("</table>")[0]
    rows = [[html.unescape(cell) for cell in re.findall("<td[^>]*>([^<]*)", row)] for row in table.split("<tr>")]
    return {row[0].split(",")[0]: (row[1], row[3]) for row in rows if row}


def against_finer(socle: str, model: str) -> list[Comparison]:
    coarse, fine = (governing_values(run(socle, model, "--tolerance", t)[1]) for t in ("1e-2", "1e-3"))
    comparisons = []
    for name, (value, estimate) in coarse.items():
        if name in fine and estimate:
            size = 0 if estimate == "exact" else float(estimate.removeprefix("± "))
            # Either sign may govern where the two are equal.
            numbers = abs(float(value)), abs(float(fine[name][0]))
            comparisons.append(Comparison(f"{model}: {name}", *numbers, size, 2 * half_unit(value)))
    return comparisons


def main() -> None:
    ways = {"references": (against_references, 0.95), "tolerances": (against_finer, 1.0)}
    if len(sys.argv) < 4 or sys.argv[2] not in ways:
        sys.exit(__doc__)
    compare, least_share = ways[sys.argv[2]]
    count = covered = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for comparisons in pool.map(lambda model: compare(sys.argv[1], model), sys.argv[3:]):
            count += len(comparisons)
            covered += sum(one.is_covered() for one in comparisons)
            for one in comparisons:
                if not one.is_covered():
                    print(f"{one.name}: {one.value:.8g} ± {one.estimate:.2g}, against {one.reference:.8g}", flush=True)
    print(f"{covered} of {count} lie within three estimates")
    sys.exit(0 if count > 0 and covered >= least_share * count else 1)


if __name__ == "__main__":
    main()
