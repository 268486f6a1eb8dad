"""Measures how time and memory grow with the size of a job, and what a second thread gains.

Exits with 1 if a ratio misses its target. docs/explanation/benchmarks.md gives the method.
"""

import argparse
import math
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from speed import build_homeon, children_cpu_seconds, peak_megabytes

# Linear growth would be 10; the rest allows for caches.
MAX_GROWTH = 13.0
MIN_THREAD_SHARE = 0.9

Job = Callable[[Path, int], list[str]]


def evolution(folder: Path, population: int, seconds: int, generations: int) -> list[str]:
    """The speed benchmark's search, at another size."""
    sizes = {"population": population, "seconds": seconds, "generations": generations}
    changes = [f"--set=stages.0.{key}={value}" for key, value in sizes.items()]
    return ["evolve", "speed", "--out", tempfile.mkdtemp(dir=folder), *changes]


def population(folder: Path, factor: int) -> list[str]:
    """From 200 candidates."""
    return [*evolution(folder, 200 * factor, 10, 5), "--threads=1"]


def episode(folder: Path, factor: int) -> list[str]:
    """From tries of 10 s."""
    return [*evolution(folder, 200, 10 * factor, 5), "--threads=1"]


def millipede(folder: Path, legs: int, *, is_sturdy: bool = True) -> str:
    """Writes a scene whose robot stands on that many legs of three joints, and returns its path.

    Sturdy links get impulse joints in Rapier, and light ones multibody joints.
    """
    inertial = (
        '<inertial pos="0 0 0" mass="0.2" diaginertia="0.01 0.01 0.01"/>' if is_sturdy else ""
    )
    bodies, motors = [], []
    for leg in range(legs):
        side, x = (-1) ** leg, (leg // 2) / (legs // 2 - 1) - 0.5
        parts = [
            (f"{x} {0.1 * side} 0", "0 0 1", f"0 {0.05 * side} 0"),
            (f"0 {0.05 * side} 0", "1 0 0", f"0 {0.15 * side} 0"),
            (f"0 {0.15 * side} 0", "1 0 0", "0 0 -0.18"),
        ]
        for part, (place, axis, end) in enumerate(parts):
            name = f"j{leg}_{part}"
            bodies.append(f'<body pos="{place}"><joint name="{name}" axis="{axis}"/>')
            bodies.append(f'<geom type="capsule" size="0.02" fromto="0 0 0 {end}"/>')
            bodies.append(inertial)
            motors.append(f'<position joint="{name}" kp="30" kv="1"/>')
        bodies.append("</body>" * 3)
    (folder / "robot.xml").write_text(
        f'<mujoco><worldbody><body pos="0 0 0.2"><freejoint/>'
        f'<geom type="box" size="0.5 0.1 0.03" mass="{legs / 2}"/>{"".join(bodies)}</body>'
        f"</worldbody><actuator>{''.join(motors)}</actuator></mujoco>"
    )
    (folder / "controller.toml").write_text("format = 1\n[neurons]\nidle = {}\n")
    scene = folder / "scene.toml"
    scene.write_text('format = 1\nrobot = "robot.xml"\ncontroller = "controller.toml"\n')
    return str(scene)


def joints_on_lanes(folder: Path, factor: int) -> list[str]:
    """From 18 joints."""
    return ["run", millipede(folder, 6 * factor), "--engine=lanes", "--seconds=300"]


def joints_on_rapier(folder: Path, factor: int) -> list[str]:
    """From 18 joints."""
    return ["run", millipede(folder, 6 * factor), "--seconds=30"]


def light_joints_on_rapier(folder: Path, factor: int) -> list[str]:
    """From 18 joints. Rapier inverts a multibody's whole mass matrix, so this cannot be linear."""
    return ["run", millipede(folder, 6 * factor, is_sturdy=False), "--seconds=2"]


def neurons(folder: Path, factor: int) -> list[str]:
    """From a ring of 100 with three synapses each, on a body that costs little."""
    count = 100 * factor
    synapses = [
        f'{{ from = "n{(target + step) % count}", to = "n{target}", weight = {weight} }},'
        for target in range(count)
        for step, weight in [(0, 1), (1, -1), (7, 1)]
    ]
    lines = ["format = 1", "synapses = [", *synapses, "]", "[neurons]"]
    lines += [f"n{index} = {{ bias = 0.1 }}" for index in range(count)]
    (folder / "ring.toml").write_text("\n".join(lines))
    options = ["--controller", str(folder / "ring.toml"), "--engine=lanes", "--seconds=1000"]
    return ["run", "pendula-sync", *options]


def table(folder: Path, factor: int) -> list[str]:
    """From 10,000 rows."""
    rows = (f"{math.sin(row / 7) + math.sin(row / 23):.5f}" for row in range(10_000 * factor))
    (folder / "data.csv").write_text("\n".join(["level", *rows]))
    return ["fit", str(folder / "data.csv"), "--target=level", "--model=esn"]


JOBS: dict[str, Job] = {
    "population": population,
    "episode length": episode,
    "joints, lanes": joints_on_lanes,
    "joints, impulse": joints_on_rapier,
    "joints, multibody": light_joints_on_rapier,
    "neurons": neurons,
    "CSV rows": table,
}


def start(homeon: Path, arguments: list[str]) -> subprocess.Popen[bytes]:
    """Starts a command and discards what it prints."""
    quiet = subprocess.DEVNULL
    return subprocess.Popen([str(homeon), *arguments], stdout=quiet, stderr=quiet)


def cost(homeon: Path, arguments: list[str]) -> tuple[float, float]:
    """CPU seconds, and the peak in MB, which is NaN where the system does not tell it."""
    before = children_cpu_seconds()
    process = start(homeon, arguments)
    megabytes = peak_megabytes(process)
    if process.returncode != 0:
        sys.exit(f"error: this failed: homeon {' '.join(arguments)}")
    return children_cpu_seconds() - before, megabytes or math.nan


def elapsed(homeon: Path, commands: list[list[str]]) -> float:
    """The seconds until commands that start together have all ended."""
    began = time.perf_counter()
    processes = [start(homeon, command) for command in commands]
    if any(process.wait() for process in processes):
        sys.exit(f"error: this failed: homeon {' '.join(commands[0])}")
    return time.perf_counter() - began


def thread_share(homeon: Path, folder: Path) -> float:
    """What two threads get done, over what two processes of one thread do in the same time."""
    pair = [[*evolution(folder, 200, 10, 40), "--threads=1"] for _ in range(2)]
    shared = [*evolution(folder, 200, 10, 40), "--threads=2"]
    return elapsed(homeon, pair) / (2 * elapsed(homeon, [shared]))


def main() -> int:
    """Prints a line for each measurement."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--homeon", type=Path, help="use this binary instead of building one")
    parser.add_argument("--only", choices=["growth", "threads"], help="measure only this")
    arguments = parser.parse_args()
    homeon = arguments.homeon.absolute() if arguments.homeon else build_homeon()
    all_met = True
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, job in JOBS.items() if arguments.only != "threads" else []:
            (short, small), (long, large) = (cost(homeon, job(folder, size)) for size in (1, 10))
            is_met = long / short <= MAX_GROWTH and not large / small > MAX_GROWTH
            all_met &= is_met
            print(
                f"ten times the {title:<17} time {long / short:5.1f} x ({long:5.2f} s)  "
                f"memory {large / small:4.1f} x ({large:3.0f} MB)  {'met' if is_met else 'MISSED'}",
                flush=True,
            )
        if arguments.only != "growth":
            share = statistics.median(thread_share(homeon, folder) for _ in range(5))
            all_met &= share >= MIN_THREAD_SHARE
            print(f"two threads do {share:.0%} of two processes (target {MIN_THREAD_SHARE:.0%})")
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
