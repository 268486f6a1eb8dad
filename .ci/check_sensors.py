"""Checks MJCF's gyro, accelerometer, velocimeter and touch against MuJoCo's, on both engines.

Usage: check_sensors.py HOMEON
"""

import csv
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import mujoco
import numpy as np

SECONDS, CONTROL_HZ, SUBSTEPS = 1.5, 500, 10
# The largest error, as a share of the sensor's largest reading.
TOLERANCE = 0.04

SENSORS = """<sensor><gyro name="gyro" site="imu"/><accelerometer name="accel" site="imu"/>
<velocimeter name="speed" site="imu"/><touch name="sole" site="pad"/></sensor>"""
# A swinging arm with a skew sensor, on a heavy base that stands on the floor.
ROBOT = f"""<mujoco><option integrator="implicitfast" timestep="{1 / CONTROL_HZ / SUBSTEPS}"/>
<worldbody><geom type="plane" size="5 5 1"/>
<body name="base" pos="0 0 0.05"><freejoint/><geom type="box" size="0.5 0.5 0.05" mass="20"/>
<site name="pad" type="box" size="0.6 0.6 0.1"/>
<body pos="0 0 0.9"><joint name="upper" axis="0 1 0.2"/>
<geom type="capsule" fromto="0 0 0 0.2 0 -0.2" size="0.03" contype="0" conaffinity="0"/>
<body pos="0.2 0 -0.2"><joint name="lower" axis="1 0.3 0"/>
<geom type="capsule" fromto="0 0 0 0 0.1 -0.2" size="0.03" contype="0" conaffinity="0"/>
<site name="imu" pos="0.02 0.1 -0.15" euler="20 -35 50"/>
</body></body></body></worldbody>{SENSORS}</mujoco>"""
FILES = {
    "robot.xml": ROBOT,
    "controller.toml": 'format = 1\n[neurons]\nidle = { kind = "linear" }',
    "scene.toml": f'format = 1\nrobot = "robot.xml"\ncontroller = "controller.toml"\n'
    f"seconds = {SECONDS}\ncontrol_hz = {CONTROL_HZ}",
}


def faults(homeon: str, engine: str, folder: Path) -> Iterator[str]:
    """Each sensor that differs too much, once the base has settled."""
    command = [homeon, "run", "scene.toml", "--engine", engine, "--trace", "trace.csv"]
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    with (folder / "trace.csv").open() as file:
        rows = list(csv.DictReader(file))
    model = mujoco.MjModel.from_xml_string(ROBOT)
    data, readings = mujoco.MjData(model), []
    for _ in rows:
        mujoco.mj_forward(model, data)
        readings.append(data.sensordata.copy())
        mujoco.mj_step(model, data, SUBSTEPS)
    settled = len(rows) // 4
    for sensor in map(model.sensor, range(model.nsensor)):
        first, size = sensor.adr[0], sensor.dim[0]
        columns = [f"{sensor.name}.{axis}" for axis in "xyz"] if size == 3 else [sensor.name]
        ours = np.array([[float(row[name]) for name in columns] for row in rows[settled:]])
        theirs = np.array(readings[settled:])[:, first : first + size]
        error = np.abs(ours - theirs).max() / np.abs(theirs).max()
        print(f"{sensor.name} on {engine}: {error:.1%}")
        if not error <= TOLERANCE:
            yield f"{sensor.name} on {engine} differs from MuJoCo's by {error:.1%}"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for file_name, text in FILES.items():
            Path(scratch, file_name).write_text(text)
        binary = str(Path(sys.argv[1]).resolve())
        found = [fault for on in ("rapier", "lanes") for fault in faults(binary, on, Path(scratch))]
    sys.exit("\n".join(found) or None)
