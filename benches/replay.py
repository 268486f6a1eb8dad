"""Replays the motor targets of a `homeon run --trace` file in MuJoCo, and compares speeds.

A gait that leans on a quirk of our engines does not carry over to another simulator.
"""

import argparse
import csv
from pathlib import Path

import numpy as np
from peer import FINE_STEP, HEXAPOD, VERSION, Array, Peer

# As in the `speed` metric, the opening seconds are left out.
SETTLE = 2.0


def read_columns(path: Path, names: list[str]) -> Array:
    """The named columns of a trace."""
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.DictReader(file)
        for name in names:
            if name not in (rows.fieldnames or []):
                raise ValueError(f"{path} has no column {name!r}; is it a trace of this robot?")
        table = np.array([[row[name] for name in names] for row in rows], dtype=np.float64)
    if len(table) < 2 or table[-1, 0] < SETTLE + 1 or not np.isfinite(table).all():
        raise ValueError(f"{path} must hold at least {SETTLE + 1:g} s of finite numbers")
    return table


def forward_speed(times: Array, positions: Array) -> float:
    """The mean speed along x after settling."""
    first = np.searchsorted(times, SETTLE)
    return float((positions[-1] - positions[first]) / (times[-1] - times[first]))


def main() -> None:
    """Prints the trace's speed beside MuJoCo's."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trace", type=Path, help="a file written by `homeon run --trace`")
    parser.add_argument("--robot", type=Path, default=HEXAPOD, help="MJCF with a floor")
    arguments = parser.parse_args()
    try:
        peer = Peer.accurate(arguments.robot)
        targets = [f"{joint}.target" for joint in peer.driven_joints()]
        table = read_columns(arguments.trace, ["time", "root.x", *targets])
    except (OSError, ValueError, csv.Error) as error:
        parser.error(str(error))

    times = table[:, 0]
    ours = forward_speed(times, table[:, 1])
    # A row's targets lead to the next row's position.
    theirs = forward_speed(times[1:], peer.walk(table[:-1, 2:], times[1] - times[0]))
    print(f"trace   {ours:7.3f} m/s")
    print(f"MuJoCo  {theirs:7.3f} m/s  ({VERSION}, open loop, steps of {FINE_STEP * 1000:g} ms)")


if __name__ == "__main__":
    main()
