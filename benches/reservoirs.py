"""Compares running an echo state network and fitting its readout with ReservoirPy, on one thread.

Exits with 1 if results differ or a ratio is under its target.
docs/explanation/benchmarks.md gives the method.
"""

import argparse
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

# OpenBLAS reads these as it loads. It is to choose its own best kernels, and use one thread.
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)
os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")

import numpy as np
import reservoirpy
from numpy.typing import NDArray
from reservoirpy.nodes import Reservoir, Ridge
from scipy.sparse import csr_array

Array = NDArray[np.float64]

ROOT = Path(__file__).resolve().parent.parent
# Units, steps of all sequences together, and the target for a batch.
SIZES = [(300, 64_000, 3.0), (1000, 32_000, 2.0)]
BATCH = 16
# Single-precision rounding, over a sum of 100 terms and a few steps of memory.
TOLERANCE = 1e-5
# The largest gap between the two sides' predictions, in standard deviations of the target.
FIT_TOLERANCE = 1e-3


@dataclass(frozen=True)
class Case:
    """One workload, whose files are in `folder`. Arrays have a row for each sequence."""

    folder: Path
    units: int
    ridge: float
    inputs: Array
    targets: Array

    @staticmethod
    def create(folder: Path, units: int, steps: int, sequences: int, ridge: float) -> "Case":
        """Random input, with the product of two earlier inputs as the target."""
        inputs = np.random.default_rng(0).uniform(-1, 1, (sequences, steps // sequences))
        targets = np.roll(inputs, 1, axis=1) * np.roll(inputs, 3, axis=1)
        inputs.astype("<f8").tofile(folder / "inputs")
        targets.astype("<f8").tofile(folder / "targets")
        (folder / "model.toml").write_text(
            f"format = 1\ninput_range = [-1, 1]\nridges = [{ridge}]\n[reservoir.esn]\n"
            f"units = {units}\nconnectivity = 0.1\nweight_scale = {0.9 * (30 / units) ** 0.5}\n"
            "input_scale = 0.5\nleak = 0.8\n"
        )
        return Case(folder, units, ridge, inputs, targets)

    def read(self, name: str, columns: int) -> Array:
        """An array that Homeon wrote."""
        return np.fromfile(self.folder / name, "<f8").reshape(-1, columns)

    def homeon(self, program: Path, action: str) -> float:
        """Runs Homeon, and returns the CPU seconds of its whole process."""
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([program, action, self.folder, str(len(self.inputs))], check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    def peer(self) -> tuple[float, Array, Array]:
        """ReservoirPy's CPU seconds, and its states and predictions on the last sequence."""
        network = self.read("network", self.units + 3)
        reservoir = Reservoir(
            W=csr_array(network[:, :-3]),
            Win=network[:, -3:-2].copy(),
            bias=network[:, -2].copy(),
            lr=float(network[0, -1]),
        )
        # Its ridge is on the summed error, and Homeon's on the mean.
        readout = Ridge(ridge=self.ridge * self.inputs.size)
        inputs, targets = list(self.inputs[..., np.newaxis]), list(self.targets[..., np.newaxis])
        start = time.process_time()
        states = reservoir.run(inputs)
        readout.fit(states, targets)
        spent = time.process_time() - start
        return spent, states[-1], readout.run(states[-1])[:, 0]


def measure(program: Path, case: Case, target: float | None, repeats: int) -> bool:
    """Prints one row, and returns whether the results agree and the target is met."""
    case.homeon(program, "describe")
    ours, theirs = [], []
    for _ in range(repeats):
        ours.append(case.homeon(program, "fit"))
        seconds, peer_states, peer_predictions = case.peer()
        theirs.append(seconds)
    states, readout = case.read("states", case.units), case.read("readout", 1)[:, 0]
    state_gap = np.abs(states - peer_states).max()
    predictions = states @ readout[:-1] + readout[-1]
    fit_gap = np.abs(predictions - peer_predictions).max() / case.targets.std()
    ratios = [peer / homeon for homeon, peer in zip(ours, theirs, strict=True)]
    ratio = statistics.median(ratios)
    met = target is None or ratio >= target
    print_cells(
        f"{case.units}",
        f"{len(case.inputs)}",
        f"{case.inputs.size / statistics.median(ours):,.0f}",
        f"{case.inputs.size / statistics.median(theirs):,.0f}",
        f"{ratio:.1f}",
        f"{min(ratios):.1f}-{max(ratios):.1f}",
        "none" if target is None else f"{target:.0f}: {'met' if met else 'MISSED'}",
        f"{state_gap:.0e}{'' if state_gap <= TOLERANCE else ' WRONG'}",
        f"{fit_gap:.0e}{'' if fit_gap <= FIT_TOLERANCE else ' WRONG'}",
    )
    return bool(met and state_gap <= TOLERANCE and fit_gap <= FIT_TOLERANCE)


def print_cells(*cells: str) -> None:
    """Prints one line of the table."""
    print("".join(f"{cell:>12}" for cell in cells), flush=True)


def build_program() -> Path:
    """Builds Homeon's side and finds it, wherever Cargo's target directory is."""
    command = ["cargo", "build", "--release", "--example", "run_and_fit"]
    lines = subprocess.check_output(
        [*command, "--message-format=json-render-diagnostics"], cwd=ROOT
    )
    executables = (json.loads(line).get("executable") for line in lines.splitlines())
    return Path(next(filter(None, executables)))


def main() -> int:
    """Measures each size, as a batch of sequences and as one long sequence."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, choices=range(1, 100), metavar="N")
    parser.add_argument("--ridge", type=float, default=1e-6, help="on the mean squared error")
    arguments = parser.parse_args()
    if not 0 < arguments.ridge <= 1e6:
        parser.error("the ridge must be above 0 and at most 1e6")
    program = build_program()

    print(f"Steps run and fitted per CPU second, median of {arguments.repeats}")
    print(f"The peer is ReservoirPy {reservoirpy.__version__}")
    names = "units sequences Homeon ReservoirPy ratio range target states predictions"
    print_cells(*names.split())
    all_met = True
    for units, steps, batch_target in SIZES:
        for sequences, target in [(BATCH, batch_target), (1, None)]:
            with tempfile.TemporaryDirectory() as folder:
                case = Case.create(Path(folder), units, steps, sequences, arguments.ridge)
                all_met &= measure(program, case, target, arguments.repeats)
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
