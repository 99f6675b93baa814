"""Runs socle across two hosts made of namespaces, and kills the far rank. Needs root, iproute2 and Open MPI 4.

usage: two_hosts.py SOCLE

The hosts are joined by a pair of virtual Ethernet devices, and by nothing else but the file system. Each has its own
name, /tmp and /dev/shm, so SOCLE must lie elsewhere. It exits with 1 if a check fails.
"""

import json
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

ADDRESSES = {"near": "10.77.0.1", "far": "10.77.0.2"}
PRIVATE_FOLDERS = ("/tmp", "/dev/shm")
AGREEMENT = 1e-6
PROMPT_SECONDS, PATIENT_SECONDS = 10, 120
ENVIRONMENT = os.environ | {"OPENBLAS_NUM_THREADS": "1", "TMPDIR": "/tmp"}
FAILURE = re.compile(r"^socle: (?!warning)|^mpirun (noticed|detected)|^ORTE |^MPI_ABORT|^\[[\w.-]+(:\d+)?\]", re.M)
STACK_TRACE = re.compile(r"Process received signal|PETSC ERROR|Stacktrace|Backtrace|terminate called|\[0x[0-9a-f]+\]")


def building(pressure: float) -> str:
    """Its many combinations make the writing last long enough to be cut short."""
    return f"""mesh.size = 2
material.c = {{ E = 33e6, nu = 0.2, weight = 25 }}
section.column = {{ shape = "rectangle", b = 0.4, h = 0.4 }}
load = [
  {{ case = "dead", self_weight = 1 }},
  {{ case = "live", on = "floors", pressure = {pressure} }},
  {{ case = "wind", on = "floors", edge = 1, line = [0, 4, 0] }},
]
analysis = [
  {{ name = "static", loads = {{ dead = [1, 1.35], live = [0, 1.5], wind = 1.5 }} }},
  {{ name = "modes", type = "modal", modes = 3, g = 9.81, mass = {{ dead = 1, live = 0.3 }} }},
]
probe = [{{ name = "span", on = "floors", at = [9, 3, 7] }}, {{ name = "wall", on = "core", at = [4, 3, 2] }}]
support = [{{ at = [[12, 0.5, 0], [12, 7, 0], [1, 7, 0]], fix = "all" }}]
[[member]]
name = "columns"
at = [[12, 0.5], [12, 7], [1, 7]]
z = [0, 10.5]
material = "c"
section = "column"
[[slab]]
name = "floors"
z = [3.5, 7, 10.5]
outline = [[0, 0], [13, 0], [13, 8], [0, 8]]
thickness = 0.28
material = "c"
[[wall]]
name = "core"
plan = [[1, 1], [4, 1], [4, 4], [1, 4], [1, 1]]
z = [0, 10.5]
thickness = 0.25
material = "c"
edges = ["fixed", "free", "free", "free"]
"""


def wait_until(condition: Callable[[], object], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.002)
    return True


class Host:
    """Namespaces without a name, held by a process that ends with its input, so that they cannot outlive the script."""

    def __init__(self, name: str, hosts_file: Path) -> None:
        steps = [f"hostname {name}", f"mount --bind {shlex.quote(str(hosts_file))} /etc/hosts", "ip link set lo up"]
        steps += [*(f"mount -t tmpfs tmpfs {folder}" for folder in PRIVATE_FOLDERS), "echo ready", "exec cat"]
        command = ["unshare", "--net", "--uts", "--mount", "--propagation", "private", "sh", "-c", " && ".join(steps)]
        self.holder = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        if not (self.holder.stdout and self.holder.stdout.readline()):
            sys.exit(f"cannot make the host {name}")
        self.network = os.readlink(f"/proc/{self.holder.pid}/ns/net")
        self.enter = ["nsenter", f"--target={self.holder.pid}", "--net", "--uts", "--mount"]

    def ip(self, arguments: str) -> None:
        subprocess.run([*self.enter, "ip", *arguments.split()], check=True)

    def processes(self) -> list[int]:
        """All that were started on this host and still run."""
        found = []
        for entry in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                if os.readlink(entry / "ns/net") == self.network and int(entry.name) != self.holder.pid:
                    found.append(int(entry.name))
        return found

    def end_processes(self) -> None:
        for process in self.processes():
            with suppress(ProcessLookupError):
                os.kill(process, signal.SIGKILL)

    def remove(self) -> None:
        self.end_processes()
        self.holder.communicate()


@dataclass
class Outcome:
    status: int | None  # None if it hung
    seconds: float  # from the kill, or else from the start
    printed: str
    processes_left: list[int]


@dataclass
class Cluster:
    program: Path
    shared: Path
    near: Host
    far: Host

    def run(self, pressure: float, out: Path, ranks: int, kill_when: Callable[[], object] | None = None) -> Outcome:
        model, log, far_pid = self.shared / "model.toml", self.shared / "log", self.shared / "far.pid"
        model.write_text(building(pressure))
        far_pid.unlink(missing_ok=True)
        command = [*self.near.enter, "mpirun", "--allow-run-as-root", "--host", "near,far", "-np", str(ranks)]
        # Both hosts would bind their rank to the same first core.
        command += ["--bind-to", "none", "--wdir", str(self.shared), "--mca", "plm_rsh_agent", f"{self.shared}/agent"]
        command += ["--mca", "pml", "ob1", "--mca", "btl", "self,tcp"]
        command += ["sh", "-c", 'echo $$ >"$(hostname).pid" && exec "$@"', "rank"]
        command += [str(self.program), "run", str(model), "--out", str(out), "--quiet"]
        with log.open("w") as stream:
            launcher = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=stream, stderr=subprocess.STDOUT, env=ENVIRONMENT
            )
        if kill_when:
            wait_until(lambda: launcher.poll() is not None or (far_pid.exists() and kill_when()), PATIENT_SECONDS)
            if not far_pid.exists() or int(far_pid.read_text()) not in self.far.processes():
                sys.exit(f"the far rank was not there to be killed:\n{log.read_text()}")
            os.kill(int(far_pid.read_text()), signal.SIGKILL)
        start = time.monotonic()
        with suppress(subprocess.TimeoutExpired):
            launcher.wait(PATIENT_SECONDS)
        status, seconds = launcher.returncode, time.monotonic() - start
        wait_until(lambda: not self.processes(), 3)
        left = self.processes()
        self.near.end_processes()
        self.far.end_processes()
        launcher.wait()
        return Outcome(status, seconds, log.read_text(), left)

    def processes(self) -> list[int]:
        return self.near.processes() + self.far.processes()


@contextmanager
def two_hosts(program: Path) -> Iterator[Cluster]:
    with ExitStack() as stack:
        shared = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="socle-", dir="/var/tmp")))
        names = {"localhost": "127.0.0.1"} | ADDRESSES
        (shared / "hosts").write_text("".join(f"{address} {name}\n" for name, address in names.items()))
        hosts = {}
        for name in ADDRESSES:
            hosts[name] = Host(name, shared / "hosts")
            stack.callback(hosts[name].remove)
        near, far = hosts["near"], hosts["far"]
        near.ip(f"link add wire type veth peer name wire netns {far.holder.pid}")
        for name, host in hosts.items():
            host.ip(f"address add {ADDRESSES[name]}/30 dev wire")
            host.ip("link set wire up")
        # Like ssh, it is given a host and the words of a command for a shell.
        (shared / "agent").write_text(f'#!/bin/sh\nshift\nexec {shlex.join(far.enter)} sh -c "$*"\n')
        (shared / "agent").chmod(0o755)
        yield Cluster(program, shared, near, far)


def numbers(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], float]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(item, (*path, str(key)))
    elif isinstance(value, int | float):
        yield path, value


def difference(first: Path, second: Path) -> float:
    """The largest at probes, reactions, storeys and frequencies, each relative to the largest of its kind."""
    found = []
    for folder in (first, second):
        analyses = json.loads((folder / "results.json").read_text())["analyses"]
        found.append({p: x for p, x in numbers(analyses) if p[1] in ("probes", "reactions", "storeys", "frequencies")})
    one, two = found
    if one.keys() != two.keys():
        return float("inf")
    kinds: dict[tuple[str, ...], list[tuple[float, float]]] = {}
    for path, value in one.items():
        # The first letter tells ux, uy and uz from fx, fy and fz, and so on.
        kinds.setdefault((*path[:2], path[-1][0]), []).append((value, two[path]))
    return max(max(abs(a - b) for a, b in pairs) / (max(abs(a) for a, _ in pairs) or 1) for pairs in kinds.values())


def pieces(index: Path) -> list[Path]:
    """The files of the ranks that a .pvd or .pvtu leads to."""
    if index.suffix == ".vtu" or not index.is_file():
        return [index]
    names = (element.get("file") or element.get("Source") for element in ElementTree.parse(index).iter())
    return [piece for name in names if name for piece in pieces(index.parent / name)]


def has_all_pieces(folder: Path) -> bool:
    named = {piece for index in folder.glob("*.pvd") for piece in pieces(index)}
    is_whole = all(piece.is_file() and piece.read_bytes().rstrip().endswith(b"</VTKFile>") for piece in named)
    return is_whole and {piece.suffixes[-2] for piece in named} == {".0", ".1"}


def listed(folder: Path) -> list[Path]:
    return [folder / name for name in [".socle-files", *(folder / ".socle-files").read_text().splitlines()]]


def contents(folder: Path) -> dict[Path, bytes]:
    return {file: file.read_bytes() for file in listed(folder) if file.is_file()}


def litter(folder: Path) -> list[str]:
    """What lies in the folder or beside it, and is no part of the results."""
    own = {path for file in listed(folder) for path in (file, *file.parents)}
    others = set(folder.parent.rglob("*")) - own
    return sorted(str(path.relative_to(folder.parent)) for path in others if path.parent not in others)


class Checks:
    def __init__(self) -> None:
        self.all_hold = True

    def __call__(self, holds: bool, claim: str) -> None:
        print(f"  {'ok    ' if holds else 'FAILED'} {claim}", flush=True)
        self.all_hold &= holds

    def finished(self, outcome: Outcome) -> None:
        if outcome.status != 0:
            sys.exit(f"the run ended with {outcome.status}:\n{outcome.printed}")
        self(not outcome.processes_left, f"it finishes in {outcome.seconds:.1f} s, and leaves no process")

    def failed_cleanly(self, outcome: Outcome) -> None:
        print("".join(f"  | {line}\n" for line in outcome.printed.splitlines()), end="")
        self(outcome.status not in (0, None), f"it fails: status {outcome.status}")
        self(outcome.seconds < PROMPT_SECONDS, f"it ends promptly: {outcome.seconds:.1f} s")
        self(not outcome.processes_left, f"no process is left: {outcome.processes_left}")
        messages = len(FAILURE.findall(outcome.printed))
        self(messages == 1 and "rank 1" in outcome.printed, f"one message names the failed rank: {messages}")
        # Open MPI frames its notices with dashes. Beside that message, it tells of the abort and of the lost link.
        notices = re.findall(r"^-{20,}\n(.*)\n(?s:.*?)^-{20,}$", outcome.printed, re.M)
        self(len(set(notices)) == len(notices), f"none of Open MPI's {len(notices)} notices is repeated")
        self(not STACK_TRACE.search(outcome.printed), "there is no stack trace")


def check_all(cluster: Cluster) -> bool:
    check = Checks()
    alone, out = cluster.shared / "alone", cluster.shared / "both/results"
    staging = out / ".socle-staging"

    print("One rank")
    single = cluster.run(3, alone, 1)
    check.finished(single)
    print("A rank on each host")
    check.finished(cluster.run(3, out, 2))
    error = difference(alone, out)
    check(error <= AGREEMENT, f"the results are those of one rank: {error:.1e}")
    check(has_all_pieces(out), "the pieces of both ranks for ParaView are whole")
    earlier = contents(out)

    def is_writing() -> bool:
        with suppress(FileNotFoundError):
            return any(name.endswith(".1.vtu") for name in os.listdir(staging / "paraview"))
        return False

    # A run tries the folder once it has read the model, and solves from then until it makes the staging folder again.
    untouched = out.stat().st_mtime_ns
    tried: list[float] = []

    def is_solving() -> bool:
        if not tried and out.stat().st_mtime_ns != untouched:
            tried.append(time.monotonic())
        return bool(tried) and time.monotonic() > tried[0] + single.seconds / 8 and not staging.exists()

    for work, moment in (("solves", is_solving), ("writes", is_writing)):
        print(f"The far rank is killed while it {work}")
        check.failed_cleanly(cluster.run(5, out, 2, moment))
        check(contents(out) == earlier, f"the earlier results are whole; beside them lies {litter(out) or 'nothing'}")

    print("A later run")
    check.finished(cluster.run(5, out, 2))
    check(difference(alone, out) > 0.01 and has_all_pieces(out), "its results have replaced the earlier ones")
    check(not litter(out), f"there is no litter: {litter(out)}")
    return check.all_hold


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    program = Path(sys.argv[1]).resolve()
    if os.geteuid() != 0:
        sys.exit("only root can make the hosts")
    if not program.is_file() or any(program.is_relative_to(folder) for folder in PRIVATE_FOLDERS):
        sys.exit(f"{program} must be a program outside {' and '.join(PRIVATE_FOLDERS)}")
    signal.signal(signal.SIGTERM, lambda *_: sys.exit("terminated"))
    with two_hosts(program) as cluster:
        return 0 if check_all(cluster) else 1


if __name__ == "__main__":
    sys.exit(main())
