"""The hand methods of `socle hand`, as functions.

A keyword is a flag of that topic, with _ for -. Its value is a number, a text as on the command line, or a sequence
of numbers. A flag that may be repeated takes a list with an entry for each time, so `at=(1, 2)` is one point and
`at=[(1, 2), (3, 4)]` two. The result is what --json prints: single values, and the table as "rows".

    socle.hand.column(length=30, EI=7.86e6, axial=3500, force=["150@18", 20])

`describe("column")` lists a topic's flags.
"""

import json
import re
import warnings
from collections.abc import Iterable
from typing import Any

from . import _core
from ._errors import InputError, NoAnswerError, SocleWarning

Flag = float | str | Iterable["Flag"]


def describe(topic: str) -> str:
    """The help of a topic, with its flags and an example."""
    return _call([topic.replace("_", "-"), "--help"])


def _call(arguments: list[str]) -> str:
    status, out, err = _core.hand(arguments)
    if status != 0:
        raise (NoAnswerError if status == 3 else InputError)(err.splitlines()[0].removeprefix("socle hand: "))
    for line in err.splitlines():
        warnings.warn(line.removeprefix("warning: "), SocleWarning, stacklevel=4)
    return out


def _text(value: Flag) -> str:
    return ",".join(map(_text, value)) if isinstance(value, Iterable) and not isinstance(value, str) else str(value)


def _solve(topic: str, flags: dict[str, Flag]) -> dict[str, Any]:
    listed = re.split(r"\n\s+--", describe(topic).split("\nExample:")[0])[1:]
    repeats = {re.split(r"\s", entry)[0]: "may be repeated" in " ".join(entry.split()) for entry in listed}
    arguments = [topic, "--json"]
    for keyword, value in flags.items():
        name = keyword.replace("_", "-")
        if name not in repeats or name in ("csv", "json"):
            raise InputError(f"{topic} has no keyword {keyword}")
        arguments += [
            f"--{name}={_text(one)}" for one in (value if repeats[name] and isinstance(value, list) else [value])
        ]
    return dict(json.loads(_call(arguments)))


def cantilever(**flags: Flag) -> dict[str, Any]:
    """Shear, moment, rotation and deflection by repeated integration; second order under axial loads."""
    return _solve("cantilever", flags)


def column(**flags: Flag) -> dict[str, Any]:
    """Critical loads of a uniform column on a rigid or sprung base, and its second-order sway."""
    return _solve("column", flags)


def criterion(**flags: Flag) -> dict[str, Any]:
    """The allowable deflection of a column's top."""
    return _solve("criterion", flags)


def frequency(**flags: Flag) -> dict[str, Any]:
    """Dunkerley's and Rayleigh's bounds on the lowest frequency of a tower."""
    return _solve("frequency", flags)


def coupled_walls(**flags: Flag) -> dict[str, Any]:
    """Two piers joined by a lintel in each storey, by the continuous medium."""
    return _solve("coupled-walls", flags)


def plate(**flags: Flag) -> dict[str, Any]:
    """Rectangular and circular plates, by their series and closed forms."""
    return _solve("plate", flags)


def plate_buckling(**flags: Flag) -> dict[str, Any]:
    """The buckling coefficient of a rectangular plate."""
    return _solve("plate-buckling", flags)


def large_deflection(**flags: Flag) -> dict[str, Any]:
    """A plate that stretches as it bends, in one term."""
    return _solve("large-deflection", flags)


def flat_slab(**flags: Flag) -> dict[str, Any]:
    """An endless slab on a grid of columns."""
    return _solve("flat-slab", flags)


def settlement(**flags: Flag) -> dict[str, Any]:
    """A loaded circle or rectangle on a half-space or on layers."""
    return _solve("settlement", flags)


def bonded_disc(**flags: Flag) -> dict[str, Any]:
    """A rigid disc that is bonded to a half-space."""
    return _solve("bonded-disc", flags)


def lateral_pile(**flags: Flag) -> dict[str, Any]:
    """A long pile under a shear and a moment. Its own modulus is `pile_E`."""
    return _solve("lateral-pile", flags)
