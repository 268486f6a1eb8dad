"""Checks that Homeon reads random MJCF models as MuJoCo does.

Usage: check_readings.py HOMEON [FIRST_SEED [COUNT]]

Masses, gains, limits and half a second of motion have to agree. A warning excuses a model only if
it names a feature, and the model agrees once that feature is switched off in MuJoCo too.
"""

import csv
import json
import math
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

import mujoco
from random_models import Generator, Model

MODELS = 150
SECONDS = 0.5
CONTROL_HZ = 2000
# MuJoCo's steps in each of Homeon's control steps.
SUBSTEPS = 2
PUSH_AT = 0.05
# Positions may differ by so many radians or metres, and by this share of the way travelled.
SLACK, SLACK_SHARE = 0.01, 0.03


def without_gravcomp(model: mujoco.MjModel) -> None:
    """Lets every body feel its whole weight."""
    model.body_gravcomp[:] = 0


def with_earths_gravity(model: mujoco.MjModel) -> None:
    """Resets the gravity."""
    model.opt.gravity[:] = [0, 0, -9.81]


def without_own_contacts(model: mujoco.MjModel) -> None:
    """Switches contact off, as the models with several parts never reach the floor."""
    model.opt.disableflags |= int(mujoco.mjtDisableBit.mjDSBL_CONTACT)


# The words of a warning, and how to switch off what it is about.
EXCUSES: dict[str, Callable[[mujoco.MjModel], None]] = {
    "gravcomp=": without_gravcomp,
    "gravity=": with_earths_gravity,
    "the robot's own parts": without_own_contacts,
}


@dataclass
class Reading:
    """What Homeon made of a model: the output of `check --json`, and the rows of a trace."""

    facts: dict[str, Any]
    trace: list[dict[str, str]]


@dataclass
class Servo:
    """One of MuJoCo's actuators in Homeon's terms, where targets are in the joint's own units."""

    joint: str
    kind: str
    gains: dict[str, float]
    # The control is (target + reference) * scale.
    reference: float
    scale: float
    controls: tuple[float, float]

    def held(self, target: float) -> float:
        """The target within the actuator's range."""
        low, high = self.controls
        return (
            min(max((target + self.reference) * self.scale, low), high) / self.scale
            - self.reference
        )


def servo_of(model: mujoco.MjModel, index: int) -> Servo:
    """Folds an actuator's gear into its gains and limits."""
    actuator = model.actuator(index)
    joint = model.joint(actuator.trnid[0])
    gear, gain = actuator.gear[0], actuator.gainprm[0]
    _, length, velocity = -actuator.biasprm[:3] * bool(actuator.biastype[0])
    controls = tuple(actuator.ctrlrange) if actuator.ctrllimited[0] else (-math.inf, math.inf)
    limits = [
        actuator.forcerange[1] * abs(gear) if actuator.forcelimited[0] else math.inf,
        model.jnt_actfrcrange[joint.id, 1] if model.jnt_actfrclimited[joint.id] else math.inf,
    ]
    if length:
        kind, reference, scale = "position", joint.qpos0[0], gear * length / gain
    elif velocity:
        kind, reference, scale = "velocity", 0, gear * velocity / gain
    else:
        kind, reference, scale = "torque", 0, 1 / (gear * gain)
        limits.append(max(map(abs, controls)) / abs(scale))
    gains = {
        "stiffness": length * gear**2,
        "damping": velocity * gear**2,
        "max_torque": min(limits),
    }
    return Servo(joint.name, kind, gains, reference, scale, controls)


def draw(seed: int) -> tuple[Model, dict[str, float]]:
    """The seed's first model that MuJoCo accepts, and a target for each of its motors."""
    random = Random(seed)
    while True:
        model = Generator(random).model()
        try:
            compiled = mujoco.MjModel.from_xml_string(model.xml)
        except ValueError:
            continue
        joints = [compiled.joint(joint).name for joint in compiled.actuator_trnid[:, 0]]
        model.impulse *= compiled.body("robot").mass[0]
        return model, {joint: round(random.uniform(-1, 1), 3) for joint in joints}


def read(homeon: str, model: Model, targets: dict[str, float], folder: Path) -> Reading | str:
    """Has Homeon check and run the model. A text is its refusal."""
    neurons = [
        f'{joint} = {{ kind = "linear", motor = "{joint}.target", offset = {target} }}'
        for joint, target in targets.items()
    ]
    controller = ["[neurons]", 'idle = { kind = "linear" }', *neurons]
    scene = [
        'robot = "robot.xml"\ncontroller = "controller.toml"\nmax_tilt_deg = 180',
        f"seconds = {SECONDS}\ncontrol_hz = {CONTROL_HZ}",
    ]
    if model.impulse:
        push = f'{{ link = "robot", impulse = [{model.impulse}, 0, 0] }}'
        scene.append(f"events = [{{ time = {PUSH_AT}, push = {push} }}]")
    (folder / "robot.xml").write_text(model.xml)
    for name, lines in [("controller", controller), ("scene", scene)]:
        (folder / f"{name}.toml").write_text("\n".join(["format = 1", *lines]))
    outputs = []
    # The checkup needs no fine steps.
    for arguments in ["check --json --set control_hz=100", "run --trace trace.csv"]:
        command = [homeon, *arguments.split(), "scene.toml"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
        if done.returncode:
            return done.stderr.strip()
        outputs.append(done.stdout)
    with (folder / "trace.csv").open() as trace:
        return Reading(json.loads(outputs[0]), list(csv.DictReader(trace)))


def differences_at_rest(
    model: mujoco.MjModel, targets: dict[str, float], ours: Reading
) -> Iterator[str]:
    """In the mass, the gains and the limits on torques and targets."""
    robot = model.body("robot")
    mass = robot.subtreemass[0]
    if model.jnt_type[robot.jntadr[0]] != int(mujoco.mjtJoint.mjJNT_FREE):
        # All that is fixed to the world belongs to a mounted robot.
        mass += model.body_mass[model.body_weldid == 0].sum()
    pairs = [("the mass", ours.facts["mass"], mass)]
    servos = {servo["joint"]: servo for servo in ours.facts["servos"]}
    for theirs in (servo_of(model, index) for index in range(model.nu)):
        joint, own = theirs.joint, servos[theirs.joint]
        if own["kind"] != theirs.kind:
            yield f"the motor of {joint} is {own['kind']}, not {theirs.kind}"
        for name, value in theirs.gains.items():
            pairs.append(
                (f"{name} of {joint}", math.inf if own[name] is None else own[name], value)
            )
        target = float(ours.trace[-1][f"{joint}.target"])
        pairs.append((f"the target of {joint}", target, theirs.held(targets[joint])))
    for what, found, expected in pairs:
        if not math.isclose(found, expected, rel_tol=1e-5, abs_tol=1e-6):
            yield f"{what} is {found:.6g}, not {expected:.6g}"


def harden(model: mujoco.MjModel) -> None:
    """Makes MuJoCo's limits, dry friction and contacts as hard as Homeon's."""
    model.opt.timestep = 1 / (CONTROL_HZ * SUBSTEPS)
    model.opt.integrator = mujoco.mjtIntegrator.mjINT_IMPLICITFAST
    model.opt.cone = mujoco.mjtCone.mjCONE_ELLIPTIC
    for kind in ["jnt", "dof", "geom", "pair"]:
        getattr(model, f"{kind}_solref")[:] = [4 * model.opt.timestep, 1]
        getattr(model, f"{kind}_solimp")[:, :2] = 0.99
    # At critical damping a joint still bounces off MuJoCo's limit, and off Homeon's it does not.
    model.jnt_solref[:, 1] = 4


def differences_in_motion(
    model: mujoco.MjModel, impulse: float, targets: dict[str, float], ours: Reading
) -> Iterator[str]:
    """In each joint's angle and in a free root's position, all along the trace."""
    harden(model)
    data, robot = mujoco.MjData(model), model.body("robot")
    for index in range(model.nu):
        servo = servo_of(model, index)
        data.ctrl[index] = (targets[servo.joint] + servo.reference) * servo.scale
    addresses = {}
    for joint in map(model.joint, range(model.njnt)):
        if joint.name:
            addresses[f"{joint.name}.angle"] = joint.qposadr[0]
        elif joint.bodyid[0] == robot.id:
            addresses |= {f"root.{axis}": joint.qposadr[0] + at for at, axis in enumerate("xyz")}
    travelled = dict.fromkeys(addresses, 0.0)
    for step, row in enumerate(ours.trace):
        # MuJoCo's contacts throw a sliding box up, where Coulomb's law keeps it on the floor.
        # It lands where that law has it, so the comparison goes on from there.
        is_thrown = impulse and not data.ncon and data.body("robot").xpos[2] > robot.pos[2]
        for signal, address in () if is_thrown else addresses.items():
            found = float(row[signal]) - float(ours.trace[0][signal])
            expected = data.qpos[address] - model.qpos0[address]
            if abs(found - expected) > SLACK + SLACK_SHARE * max(travelled.values()):
                yield f"{signal} moves by {found:.3f} in {row['time']} s, not by {expected:.3f}"
                return
        before = data.qpos.copy()
        data.xfrc_applied[robot.id, 0] = (
            impulse * CONTROL_HZ * (step == round(PUSH_AT * CONTROL_HZ))
        )
        mujoco.mj_step(model, data, SUBSTEPS)
        for signal, address in addresses.items():
            travelled[signal] += abs(data.qpos[address] - before[address])
    if len(ours.trace) < SECONDS * CONTROL_HZ:
        yield f"the try ends after {ours.trace[-1]['time']} s"


def judge(homeon: str, seed: int, folder: Path) -> str:
    """Whether a seed's model "agreed", was "excused" or "differed", which is then printed."""
    model, targets = draw(seed)
    ours = read(homeon, model, targets, folder)
    if isinstance(ours, str):
        print(f"seed {seed} is refused: {ours}")
        return "differed"
    warnings = "\n".join(ours.facts["warnings"])
    excuses = [excuse for words, excuse in EXCUSES.items() if words in warnings]
    for verdict, changes in [("agreed", []), ("excused", excuses)][: 1 + bool(excuses)]:
        theirs = mujoco.MjModel.from_xml_string(model.xml)
        for change in changes:
            change(theirs)
        found = list(differences_at_rest(theirs, targets, ours))
        found = found or list(differences_in_motion(theirs, model.impulse, targets, ours))
        if not found:
            return verdict
    print(f"seed {seed}: {'; '.join(found)}")
    return "differed"


def main(homeon: str, first: int = 0, count: int = MODELS) -> int:
    """Prints the count of each verdict. A single model is printed too."""
    mujoco.set_mju_user_warning(lambda _: None)
    if count == 1:
        print(draw(first)[0].xml)
    with tempfile.TemporaryDirectory() as folder:
        seeds = range(first, first + count)
        verdicts = Counter(judge(str(Path(homeon).resolve()), seed, Path(folder)) for seed in seeds)
    print(", ".join(f"{verdicts[name]} {name}" for name in ["agreed", "excused", "differed"]))
    return 1 if verdicts["differed"] else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], *map(int, sys.argv[2:])))
