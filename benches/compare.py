#!/usr/bin/env python3
"""Times ifcref beside ifc-lite, ifc-validate, IfcOpenShell, ifctester, ifcfast and ifcdiff on any models, in one run.

It builds ifcref and installs the peers under target/peers. It needs Linux or macOS.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PEERS = ROOT / "target" / "peers"
# IfcOpenShell runs its rules through pytest.
PACKAGES = ["ifcopenshell==0.9.0.post1", "pytest", "ifctester==0.9.0", "ifcfast==0.6.4", "ifcdiff==0.9.0"]

# Any other status means that a program refused its input, so that its time says nothing.
STATUSES_WITH_FINDINGS = {"ifcref": [1], "peers": [], "python": [1, 255], "ifcfast": [3]}

Command = list[str | Path]
# Makes a line of another version from the model's.
Edit = Callable[[bytes], bytes]


@dataclass(frozen=True)
class Race:
    job: str
    peer: str
    ours: Command
    theirs: Command
    is_slow: bool = False
    # Our command takes these versions after the model.
    versions: tuple[Edit, ...] = ()
    peer_takes_versions: bool = False


@dataclass(frozen=True)
class Sample:
    seconds: float
    peak_bytes: int


def renumber(line: bytes) -> bytes:
    """As a second export would write it, with other ids."""
    return re.sub(rb"(^|[(,] ?)#(?=\d)", rb"\1#1", line)


def rename(digit: int) -> Edit:
    """Renames about a tenth of the elements and property sets: those whose id ends in `digit`."""
    element = re.compile(rb"^(#\d*%d= ?IFC\w+\('.{22}',[^,]+,')(?=.*,#\d+,#\d+,)" % digit)
    return lambda line: element.sub(rb"\1New ", line)


def install(ids: Path) -> list[Race]:
    build: Command = ["cargo", "build", "--quiet", "--release"]
    subprocess.run([*build, "--locked", "--target-dir", ROOT / "target"], cwd=ROOT, check=True)
    subprocess.run([*build, "--ignore-rust-version", "--target-dir", PEERS], cwd=ROOT / "benches/peers", check=True)
    python = PEERS / "venv/bin/python"
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", PEERS / "venv"], check=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", *PACKAGES], check=True)

    ifcref, peers = ROOT / "target/release/ifcref", PEERS / "release/peers"
    validate: Command = [ifcref, "validate", "--format", "json"]
    extract: Command = [ifcref, "extract", "--refs", "--format", "jsonl"]
    shell: Command = [python, "-m", "ifcopenshell.validate", "--json", "--rules"]
    diff: Command = [ifcref, "diff", "--format", "json"]
    ifcdiff: Command = [python, "-m", "ifcdiff", "--output", PEERS / "diff.json"]
    only_ids: Command = [*validate, "--select", "ids", "--ids", ids]
    return [
        Race("validate", "ifc-lite decode", validate, [peers, "lite-decode"]),
        Race("extract", "ifc-lite scan", extract, [peers, "lite-references"]),
        Race("--ids", "ifc-lite decode", [*validate, "--ids", ids], [peers, "lite-decode"]),
        Race("--bsi --ids", "ifc-lite decode", [*validate, "--bsi", "--ids", ids], [peers, "lite-decode"]),
        Race("IDS alone", "ifcfast", only_ids, [PEERS / "venv/bin/ifcfast", "ids", ids]),
        Race("IDS alone", "ifctester", only_ids, [python, "-m", "ifctester", ids], is_slow=True),
        Race("validate", "ifc-validate", validate, [peers, "ifc-validate"], is_slow=True),
        Race("validate", "IfcOpenShell", validate, shell, is_slow=True),
        Race("diff", "ifc-lite decode", diff, [peers, "lite-decode"], versions=(renumber,)),
        Race("diff", "ifcdiff", diff, ifcdiff, is_slow=True, versions=(renumber,), peer_takes_versions=True),
        Race("merge", "ifc-lite decode", [ifcref, "merge"], [peers, "lite-decode"], versions=(rename(1), rename(2))),
    ]


def sample(command: Command) -> Sample:
    start = time.perf_counter()
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    seconds = time.perf_counter() - start
    if os.waitstatus_to_exitcode(status) not in (0, *STATUSES_WITH_FINDINGS[Path(command[0]).name]):
        sys.exit(f"failed: {' '.join(map(str, command))}")
    return Sample(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def edited(model: Path, edit: Edit, copy: Path) -> Path:
    with model.open("rb") as lines, copy.open("wb") as out:
        out.writelines(map(edit, lines))
    return copy


def run(race: Race, model: Path, rounds: int) -> str:
    versions = [edited(model, edit, PEERS / f"version-{n}.ifc") for n, edit in enumerate(race.versions)]
    one: Command = [*race.ours, model, *versions]
    other: Command = [*race.theirs, model, *versions * race.peer_takes_versions]
    sample(one)
    pairs = [(sample(one), sample(other)) for _ in range(rounds)]
    ours, theirs = (statistics.median(pair[side].seconds for pair in pairs) for side in (0, 1))
    ratio = statistics.median(own.seconds / its.seconds for own, its in pairs)
    memory = max(own.peak_bytes for own, _ in pairs) / model.stat().st_size
    cells = [model.name, race.job, race.peer, f"{ours:.3f}", f"{theirs:.3f}", f"{ratio:.2g}", f"{memory:.2f}"]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, help="plain .ifc files")
    parser.add_argument("--ids", type=Path, default=ROOT / "testdata/pavilion.ids", help="the IDS file to check")
    parser.add_argument("--rounds", type=int, default=7, help="pairs of runs; the slow peers get one")
    parser.add_argument("--quick", action="store_true", help="leave out the slow peers")
    arguments = parser.parse_args()
    for model in arguments.models:
        if not model.is_file():
            parser.error(f"{model} is not a file")
    races = [race for race in install(arguments.ids) if not (race.is_slow and arguments.quick)]
    print("| model | job | peer | ifcref (s) | peer (s) | ratio | memory / file |\n" + "|---" * 7 + "|")
    for model in arguments.models:
        for race in races:
            print(run(race, model, 1 if race.is_slow else arguments.rounds), flush=True)


if __name__ == "__main__":
    main()
