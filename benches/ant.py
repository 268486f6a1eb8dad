"""Evolves a controller for Gymnasium's Ant, and scores its exported C in Gymnasium's own Ant-v5.

The task is stated as an ordinary scene, over the robot file that Gymnasium ships. Exits with 1 if
the score is not above ARS's. docs/explanation/benchmarks.md gives the method.
"""

import argparse
import json
import resource
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

import gymnasium
import mujoco
import numpy as np
from exported import compiled, homeon
from peer import ROOT

# From rl-baselines3-zoo, on Ant-v3.
PUBLISHED = {"ARS": 2334, "SAC": 4616}
EPISODES = 20
# An action of 1 is a torque of this many N·m.
GEAR = 150
JOINTS = [f"{part}_{leg}" for leg in "1234" for part in ("hip", "ankle")]
ANKLES = {"ankle_1": 0.9, "ankle_2": -0.9, "ankle_3": -0.9, "ankle_4": 0.9}
EFFORT = " + ".join(f"{joint}.target * {joint}.target" for joint in JOINTS)

SCENE = f"""format = 1
robot = "ant.xml"
controller = "controller.toml"
seconds = 50
control_hz = 20
max_tilt_deg = 180

[start]
heading_spread_deg = 30
angle_spread = 0.2
angles = {{ {", ".join(f"{joint} = {angle}" for joint, angle in ANKLES.items())} }}

[noise]
sensor = 0.05
motor = 0.1

# MuJoCo's contacts and limits are softer than ours, so the gait must not rely on either.
[variation]
link_mass = 0.2
friction = 0.6
servo_strength = 0.3
sensor_offset = 0.05
sensor_gain = 0.15

[pushes]
gap = [0.5, 1.5]
impulse = [0.3, 1]

[metrics]
settle = 0

[metrics.custom]
effort = {{ mean = "0.5 * ({EFFORT}) / {GEAR**2}" }}
way = {{ final = "root.x" }}
rearing = {{ rms = "max(root.z - 0.55, 0)" }}
heave = {{ rms = "root.velocity_z" }}
veer = {{ rms = "root.yaw" }}

[end]
stop = "root.z < 0.28 or root.z > 1"
"""

SENSORS = {
    **{f"{joint}.angle": (ANKLES.get(joint, 0), 0.4) for joint in JOINTS},
    **{f"{joint}.velocity": (0, 5) for joint in JOINTS},
    **{f"root.{tilt}": (0, 0.25) for tilt in ("roll", "pitch", "yaw")},
    **{f"root.gyro_{axis}": (0, 2) for axis in "xyz"},
    **{f"root.velocity_{axis}": (0, 2) for axis in "xyz"},
    "root.z": (0.55, 0.2),
}

CONTROLLER = "\n".join(
    [
        'format = 1\nsynapses = [{ from = "sense_*", to = "drive_*" }]\n[neurons]',
        *(
            f"sense_{name.replace('.', '_')} = "
            f'{{ sensor = "{name}", offset = {offset}, scale = {scale} }}'
            for name, (offset, scale) in SENSORS.items()
        ),
        *(
            f'drive_{joint} = {{ kind = "tanh", motor = "{joint}.target", scale = {GEAR / 2} }}'
            for joint in JOINTS
        ),
    ]
)

# Gymnasium's reward, for tries of 8 s. Most of its reward for staying up is left out, since
# standing still would earn it too. MuJoCo throws a leaping ant higher than we do, and ends its
# episode there, so the gait has to stay low and level, and gains nothing past 2.1 m/s.
RECIPE = """format = 1
scene = "scene.toml"
fitness = '''
min(way / 8, 2.1) + duration * (0.4 - 0.7 * effort) / 8
- 14 * rearing - 0.8 * heave - 0.5 * veer'''

[constraints.shared]
fixed_biases = ["sense_*"]
synapses = [{ from = "*", to = "*", weight = [-1, 1] }]

[[stages]]
method = "es"
generations = 2200
population = 64
tries = 3
seconds = 8
sigma = 0.025
final_sigma = 0.015

[retest]
candidates = 2
tries = 4
seconds = 8
"""


def signals(data: mujoco.MjData) -> dict[str, float]:
    """Homeon's signals, from the positions and velocities that Ant-v5 gives as its observation."""
    axes = np.zeros(9)
    mujoco.mju_quat2Mat(axes, data.qpos[3:7] / np.linalg.norm(data.qpos[3:7]))
    turn = axes.reshape(3, 3)
    values = {
        "root.z": data.qpos[2],
        "root.roll": np.arctan2(turn[2, 1], turn[2, 2]),
        "root.pitch": -np.arcsin(turn[2, 0]),
        "root.yaw": np.arctan2(turn[1, 0], turn[0, 0]),
    }
    for axis, along, about in zip("xyz", turn.T @ data.qvel[:3], data.qvel[3:6], strict=True):
        values |= {f"root.velocity_{axis}": along, f"root.gyro_{axis}": about}
    for name in JOINTS:
        joint = data.joint(name)
        values |= {f"{name}.angle": joint.qpos[0], f"{name}.velocity": joint.qvel[0]}
    return values


def score(folder: Path, export: dict[str, list[str]], state_bytes: int, seed: int) -> float:
    """The return of one episode of Ant-v5, with its default settings."""
    environment = gymnasium.make("Ant-v5")
    environment.reset(seed=seed)
    model, data = (environment.get_wrapper_attr(name) for name in ("model", "data"))
    driven = [model.joint(joint).name for joint in model.actuator_trnid[:, 0]]
    order = [export["outputs"].index(f"{joint}.target") for joint in driven]
    step, total = compiled(folder, state_bytes, len(order)), 0.0
    while True:
        values = signals(data)
        torques = np.array(step([values[name] for name in export["inputs"]]))
        _, reward, fell, is_over, _ = environment.step(torques[order] / GEAR)
        total += float(reward)
        if fell or is_over:
            return total


def main() -> None:
    """Prints the score beside the published ones."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--homeon", default=str(ROOT / "target/release/homeon"), help="the binary")
    parser.add_argument("--seed", default="1", help="the seed of the search")
    parser.add_argument("--set", action="append", default=[], help="as for `homeon evolve`")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder, command = Path(scratch), [arguments.homeon]
        shutil.copy(Path(gymnasium.__file__).parent / "envs/mujoco/assets/ant.xml", folder)
        for name, text in [("scene", SCENE), ("controller", CONTROLLER), ("evolve", RECIPE)]:
            (folder / f"{name}.toml").write_text(text, encoding="utf-8")
        options = ["--seed", arguments.seed, *(f"--set={change}" for change in arguments.set)]
        run = json.loads(homeon(command, "evolve", folder, "--out", folder / "run", *options))
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        export = json.loads(homeon(command, "export", folder / "run", "--out", folder / "c"))
        returns = [score(folder / "c", export, export["ram_bytes"], n) for n in range(EPISODES)]
    mean = statistics.mean(returns)
    print(f"search   {usage.ru_utime + usage.ru_stime:.0f} CPU s, {run['simulated_seconds']:.0f} s")
    print(f"Rapier   {run['metrics']['way'] / run['metrics']['duration']:.2f} m/s")
    print(f"Ant-v5   {mean:.0f} ± {statistics.stdev(returns):.0f} in {EPISODES} episodes")
    for name, published in PUBLISHED.items():
        print(f"{name:8} {published} as published; this is {mean / published:.0%} of it")
    sys.exit(0 if mean > PUBLISHED["ARS"] else 1)


if __name__ == "__main__":
    main()
