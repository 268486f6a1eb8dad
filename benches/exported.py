"""Lets a controller's exported C drive the same body in MuJoCo, and compares speeds with Rapier.

The loop is closed: the C code reads MuJoCo's joints and sets its motors. It needs `cc`.
"""

import argparse
import ctypes
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import mujoco
import numpy as np
from peer import HEXAPOD, ROOT, VERSION, Array, Peer
from replay import forward_speed

SECONDS = 20
PERIOD = 0.01
TARGET = 0.85


def homeon(command: list[str], *arguments: str | Path) -> str:
    """What a Homeon command prints with `--json`."""
    return subprocess.check_output([*command, *arguments, "--json"], text=True)


def compiled(folder: Path, state_bytes: int, outputs: int) -> Callable[[list[float]], list[float]]:
    """Builds controller.c, and returns its step function with a fresh state."""
    path = folder / "controller.so"
    flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-O2", "-shared", "-fPIC"]
    subprocess.run(["cc", *flags, str(folder / "controller.c"), "-lm", "-o", str(path)], check=True)
    library = ctypes.CDLL(str(path))
    state = (ctypes.c_float * (state_bytes // 4))()
    library.controller_init(state)

    def step(readings: list[float]) -> list[float]:
        targets = (ctypes.c_float * outputs)()
        library.controller_step(state, (ctypes.c_float * len(readings))(*readings), targets)
        return list(targets)

    return step


def read(data: mujoco.MjData, signal: str) -> float:
    """A joint's angle or velocity."""
    joint, _, quantity = signal.rpartition(".")
    if quantity not in ("angle", "velocity"):
        sys.exit(f"error: only joint angles and velocities can be read here, not {signal!r}")
    return float(data.joint(joint).qpos[0] if quantity == "angle" else data.joint(joint).qvel[0])


def drive(
    peer: Peer, step: Callable[[list[float]], list[float]], inputs: list[str], outputs: list[str]
) -> Array:
    """The root's x after each control step."""
    motors = [peer.driven_joints().index(name.removesuffix(".target")) for name in outputs]
    positions = np.zeros(round(SECONDS / PERIOD))
    for index in range(len(positions)):
        peer.data.ctrl[motors] = step([read(peer.data, signal) for signal in inputs])
        mujoco.mj_step(peer.model, peer.data, round(PERIOD / peer.model.opt.timestep))
        positions[index] = peer.data.qpos[0]
    return positions


def main() -> None:
    """Prints both speeds, and exits with 1 if MuJoCo's is too low."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scene", nargs="?", default="hexapod", help="a scene at 100 Hz, or a run")
    parser.add_argument("--robot", type=Path, default=HEXAPOD, help="its MJCF, with a floor")
    parser.add_argument("--homeon", help="a binary to use instead of building one")
    arguments = parser.parse_args()
    manifest = f"--manifest-path={ROOT / 'Cargo.toml'}"
    build = ["cargo", "run", "--quiet", "--release", manifest, "--bin", "homeon", "--"]
    command = [arguments.homeon] if arguments.homeon else build

    run = homeon(command, "run", arguments.scene, "--seconds", str(SECONDS), "--tries", "5")
    ours = json.loads(run)["metrics"]["speed"]
    with tempfile.TemporaryDirectory() as folder:
        export = json.loads(homeon(command, "export", arguments.scene, "--out", folder))
        step = compiled(Path(folder), export["ram_bytes"], len(export["outputs"]))
        positions = drive(Peer.accurate(arguments.robot), step, export["inputs"], export["outputs"])
    theirs = forward_speed(PERIOD * np.arange(1.0, len(positions) + 1), positions)
    print(f"Rapier                {ours:7.3f} m/s")
    print(f"exported C in MuJoCo  {theirs:7.3f} m/s  ({VERSION})")
    print(f"kept                  {theirs / ours:7.0%}      (target {TARGET:.0%})")
    sys.exit(0 if theirs >= TARGET * ours > 0 else 1)


if __name__ == "__main__":
    main()
