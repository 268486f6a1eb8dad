"""Compares two one-thread Dask workers with two local threads, on a population of 2,000.

Also measures what the driver and the messages cost, which says how many workers one driver can keep
busy. Exits with 1 if the workers are under their target. docs/guides/cluster.md gives the method.
"""

import argparse
import statistics
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import homeon
from distributed import Client, LocalCluster

TARGET = 0.85
POPULATION = 2000
WORKERS = 2
# Generations before the clock starts, in which workers read the recipe and report their speed.
WARM_UP = 2


@dataclass(frozen=True)
class Turn:
    """The seconds that one generation took, by the clock and on the processor."""

    wall: float
    # With Dask this holds the scheduler too, which is a thread of this process.
    own_cpu: float
    workers_cpu: float
    history: str


def take_turn(generations: int, client: Client | None) -> Turn:
    """Evolves by the speed benchmark's recipe, on the cluster or else on local threads."""
    marks: list[tuple[float, float, float]] = []

    def mark(row: dict[str, object]) -> None:
        if row["generation"] in (WARM_UP, WARM_UP + generations):
            workers = sum(client.run(time.process_time).values()) if client else 0.0
            marks.append((time.perf_counter(), time.process_time(), workers))

    with tempfile.TemporaryDirectory() as folder:
        homeon.evolve(
            "speed",
            out=folder,
            seed=1,
            # One more, so that both marks fall just after the breeding of a generation.
            generations=WARM_UP + generations + 1,
            set={"stages.0.population": POPULATION},
            threads=None if client else WORKERS,
            executor=client,
            progress=mark,
        )
        history = Path(folder, "history.csv").read_text()
    wall, own, workers = ((end - start) / generations for start, end in zip(*marks, strict=True))
    return Turn(wall, own, workers, history)


def cost_of_a_batch(client: Client) -> float:
    """The CPU seconds of driver and scheduler for one more batch, whatever it holds."""
    evaluator = homeon.Evaluator("speed", seconds=0.01, executor=client)
    evaluator(evaluator.x0)
    batches, started = 100, time.process_time()
    for _ in range(batches):
        evaluator(evaluator.x0)
    return (time.process_time() - started) / batches


def main() -> int:
    """Takes turns on both sides, and prints the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3, help="pairs of turns (default: 3)")
    parser.add_argument("--generations", type=int, default=5, help="timed in a turn (default: 5)")
    arguments = parser.parse_args()
    if min(arguments.repeats, arguments.generations) < 1:
        parser.error("use at least 1 repeat and 1 generation")

    cluster = LocalCluster(
        n_workers=WORKERS,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, Client(cluster) as client:
        pairs = [
            (take_turn(arguments.generations, None), take_turn(arguments.generations, client))
            for _ in range(arguments.repeats)
        ]
        batch = cost_of_a_batch(client)
    if any(here.history != there.history for here, there in pairs):
        sys.exit("error: the workers and the threads did not evolve the same")

    ratios = [here.wall / there.wall for here, there in pairs]
    driver = statistics.median(there.own_cpu for _, there in pairs)
    work = statistics.median(there.workers_cpu for _, there in pairs)
    local = statistics.median(here.own_cpu for here, _ in pairs)
    print(f"A generation of {POPULATION}, as the median of {len(pairs)} turns:")
    for name, side in [("local threads", 0), ("Dask workers", 1)]:
        print(f"  {WORKERS} {name}: {statistics.median(pair[side].wall for pair in pairs):.3f} s")
    each = ", ".join(f"{ratio:.0%}" for ratio in ratios)
    print(f"  the workers reach {statistics.median(ratios):.0%} ({each}); target {TARGET:.0%}")
    print(f"  CPU time: threads {local:.3f} s; workers {work:.3f} s and driver {driver:.3f} s")
    print(
        f"The driver spends {1e3 * batch:.1f} ms on a batch, and {1e6 * driver / POPULATION:.0f} µs"
    )
    print("on a candidate. Workers that it keeps busy for at least 80% of the time:")
    for factor in (1, 10, 100):
        count = busy_workers(factor * work, driver, batch)
        print(f"  {count:4} at {1e3 * factor * work / POPULATION:.2f} ms a candidate")
    return int(statistics.median(ratios) < TARGET)


def busy_workers(work: float, driver: float, batch: float) -> int:
    """The most workers n for which (driver + n · batch) is a quarter of work / n or less.

    This takes it that workers wait all the while that the driver is at work.
    """
    counts = range(1, POPULATION // 16 + 1)
    return max((n for n in counts if driver + n * batch <= work / n / 4), default=0)


if __name__ == "__main__":
    sys.exit(main())
