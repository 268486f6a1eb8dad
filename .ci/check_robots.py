"""Checks that each robot opens in MuJoCo with the mass that Homeon reads.

Usage: check_robots.py HOMEON ROBOT.xml...
"""

import json
import math
import subprocess
import sys

import mujoco


def masses_agree(homeon: str, robot: str) -> bool:
    """Prints both masses and compares them."""
    ours = json.loads(subprocess.check_output([homeon, "check", robot, "--json"]))["mass"]
    theirs = mujoco.mj_getTotalmass(mujoco.MjModel.from_xml_path(robot))
    agree = math.isclose(ours, theirs, rel_tol=1e-6)
    verdict = "ok" if agree else "DIFFERENT"
    print(f"{robot}: {ours:.7g} kg in Homeon, {theirs:.7g} kg in MuJoCo: {verdict}")
    return agree


if __name__ == "__main__":
    results = [masses_agree(sys.argv[1], robot) for robot in sys.argv[2:]]
    sys.exit(0 if results and all(results) else 1)
