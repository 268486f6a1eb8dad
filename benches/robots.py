"""Loads the robots that pybullet and example-robot-data ship, and evolves those with legs.

Prints a Markdown table. docs/explanation/public-robots.md has the method.
"""

import argparse
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = {
    "pybullet": "pybullet_data",
    "example-robot-data": "cmeel.prefix/share/example-robot-data/robots",
}
# A hinge or slide in URDF, or any joint in MJCF.
MOVING_JOINT = re.compile(
    r"""<joint\b[^>]*\btype\s*=\s*["'](revolute|continuous|prismatic|spherical|planar)"""
    r"""|<mujoco\b.*<body\b.*<joint\b""",
    re.DOTALL,
)
# In m/s.
WALKING = 0.25
# The search never sees these seeds.
TEST = ["--engine", "rapier", "--seed", "500", "--tries", "3", "--seconds", "10"]


@dataclass
class Result:
    """What became of one robot."""

    loads: bool = False
    legs: int = 0
    speed: float | None = None
    cpu_seconds: float | None = None
    failure: str = ""
    walks: bool = False


class CommandError(Exception):
    """Why a command gave no answer."""


def find_robots(packages: list[Path]) -> dict[str, Path]:
    """Each file that has a moving joint, by name. Those without one are props."""
    robots = {}
    for package, folder in FOLDERS.items():
        for base in (place / folder for place in packages):
            for path in sorted([*base.rglob("*.urdf"), *base.glob("mjcf/*.xml")]):
                if "random_urdfs" in path.parts:
                    continue
                if MOVING_JOINT.search(path.read_text(errors="replace")):
                    robots[f"{package}/{path.relative_to(base).as_posix()}"] = path
    return robots


def cpu_seconds() -> float:
    """What all finished commands have used."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def call(homeon: Path, arguments: list[str | Path], cap: int) -> dict[str, Any]:
    """The JSON answer of a command that may use `cap` CPU seconds."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (cap, cap + 1))

    done = subprocess.run(
        [homeon.absolute(), *arguments, "--json"],
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=limit,
    )
    if done.returncode == -signal.SIGXCPU:
        raise CommandError(f"`{arguments[0]}` was stopped after {cap} CPU seconds")
    if done.returncode != 0:
        errors = re.findall(r"^error: (.*)", done.stderr, re.MULTILINE)
        raise CommandError(errors[0] if errors else f"exit status {done.returncode}")
    answer: dict[str, Any] = json.loads(done.stdout)
    return answer


def try_robot(path: Path, folder: Path, options: argparse.Namespace) -> Result:
    """Runs `new`, `evolve` and `run` with no edits between them."""
    result = Result()
    homeon, run = options.homeon, folder / "run"
    speed = ["--max-speed", options.max_speed] if options.max_speed else []
    try:
        made = call(homeon, ["new", "--robot", path, folder, *speed], options.cap)
        result.loads, result.legs = True, len(made["legs"])
        if result.legs == 0:
            return result
        cap = options.cap if result.legs > 2 else options.biped_cap
        before, remarks = cpu_seconds(), []
        search: list[str | Path] = ["evolve", folder / "evolve.toml", "--out", run]
        try:
            call(homeon, [*search, "--threads", "1"], cap)
        except CommandError as error:
            if not (run / "best.toml").exists():
                raise
            remarks.append(str(error))
        finally:
            result.cpu_seconds = cpu_seconds() - before
        tested = call(homeon, ["run", run, *TEST], options.cap)
        result.speed = tested["metrics"]["speed"] or 0.0
        failures = [one["failure"] for one in tested["tries"] if one["failure"]]
        result.walks = not failures and result.speed >= WALKING
        if failures:
            remarks.append(f"{failures[0]} in {len(failures)} of {len(tested['tries'])} tries")
        elif result.speed < WALKING:
            remarks.append(f"slower than {WALKING} m/s")
        result.failure = "; ".join(remarks)
    except CommandError as error:
        result.failure = str(error).replace(f"{path.parent}{os.sep}", "")
    return result


def result_of(name: str, path: Path, options: argparse.Namespace) -> Result:
    """The result that the output folder has, or else a new one, which is kept there."""
    folder: Path = options.out / name.replace("/", "--")
    record = folder.with_name(folder.name + ".json")
    if record.exists():
        return Result(**json.loads(record.read_text()))
    print(name, file=sys.stderr, flush=True)
    shutil.rmtree(folder, ignore_errors=True)
    result = try_robot(path, folder, options)
    if result.cpu_seconds is None:
        # The copies of all meshes would fill a gigabyte.
        shutil.rmtree(folder, ignore_errors=True)
    unfinished = record.with_suffix(".part")
    unfinished.write_text(json.dumps(asdict(result)))
    unfinished.replace(record)
    return result


def table(results: dict[str, Result]) -> str:
    """One row for each robot, and the totals."""
    lines = [
        "| Robot | Loads | Legs | Speed on Rapier, m/s | CPU seconds | What went wrong |",
        "|---|---|---|---|---|---|",
    ]
    for name, result in results.items():
        cells = [
            name,
            "yes" if result.loads else "no",
            str(result.legs) if result.loads else "",
            "" if result.speed is None else f"{result.speed:.2f}",
            "" if result.cpu_seconds is None else f"{result.cpu_seconds:.0f}",
            result.failure.replace("|", "\\|").replace("<", "\\<"),
        ]
        lines.append(f"| {' | '.join(cells)} |")
    loaded = sum(result.loads for result in results.values())
    evolved = [result for result in results.values() if result.cpu_seconds is not None]
    walk = sum(result.walks for result in evolved)
    totals = f"{loaded} of {len(results)} load, and {walk} of the {len(evolved)} evolved ones walk."
    return "\n".join([*lines, "", totals])


def main() -> None:
    """Tries each robot that has no result yet, and prints them all."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only the robots with one of these in their name")
    parser.add_argument("--homeon", type=Path, default=ROOT / "target/release/homeon")
    parser.add_argument(
        "--packages", type=Path, action="append", required=True, help="where they are unpacked"
    )
    parser.add_argument("--out", type=Path, required=True, help="keeps each robot's result")
    parser.add_argument("--cap", type=int, default=25, help="CPU seconds for each command")
    parser.add_argument("--biped-cap", type=int, default=10, help="for a search on 1 or 2 legs")
    parser.add_argument("--max-speed", default="6", help="for `new`; '' keeps the files' limits")
    options = parser.parse_args()
    robots = {
        name: path
        for name, path in find_robots(options.packages).items()
        if not options.names or any(part in name for part in options.names)
    }
    if not robots:
        parser.error("no robot was found; check --packages and the names")
    options.out.mkdir(parents=True, exist_ok=True)
    print(table({name: result_of(name, path, options) for name, path in robots.items()}))


if __name__ == "__main__":
    main()
