"""Scoring a job's candidates in this process."""

import uuid
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np

from . import _native
from ._arrays import Array, unpacked
from ._errors import InputError
from ._trace import Trace


class Episode:
    """One try of one candidate, as a fitness function sees it. Failed tries never reach one.

    Attributes:
        metrics: The scene's metrics.
        seed: The try's seed.
        seconds: The time that was simulated.
    """

    def __init__(self, native: _native.Episode) -> None:
        """Homeon makes these."""
        self._native = native
        self.metrics, self.seed, self.seconds = native.outcome()

    @cached_property
    def trace(self) -> Trace:
        """Every signal and neuron at every step. Reading it runs the try again, by itself."""
        return Trace._unpack(*self._native.trace())


FitnessFunction: TypeAlias = Callable[[Episode], float | None]


@dataclass(frozen=True, eq=False)
class Scores:
    """How candidates did, with one entry for each. Those that failed have NaN throughout.

    Attributes:
        fitness: Over their tries, combined as the recipe says. More is better.
        metrics: The means over their tries.
    """

    fitness: Array
    metrics: dict[str, Array]

    @classmethod
    def _unpack(cls, scores: _native.Scores, names: list[str]) -> "Scores":
        table = unpacked(scores.table(len(names))).reshape(-1, 1 + len(names))
        fitness, *metrics = np.ascontiguousarray(table.T)
        return cls(fitness, dict(zip(names, metrics, strict=True)))


@dataclass(frozen=True)
class Setup:
    """All that a process needs, apart from the job, to score candidates.

    Attributes:
        kit: The recipe with all its files, in JSON.
        key: Stands for it in messages to workers that have it already.
    """

    kit: str
    fitness: FitnessFunction | None
    threads: int
    key: str = field(default_factory=lambda: uuid.uuid4().hex)


class Scorer:
    """Scores jobs on this machine's cores."""

    def __init__(self, setup: Setup) -> None:
        """Reads the setup's recipe."""
        self._setup = setup
        self._native = _native.Evaluator(setup.kit)

    def __call__(self, job: _native.Job) -> _native.Scores:
        """A score for each candidate."""
        judge = None if self._setup.fitness is None else self._judge
        return self._native.score(job, judge, self._setup.threads)

    def _judge(self, episode: _native.Episode) -> float | None:
        assert self._setup.fitness is not None
        value = self._setup.fitness(Episode(episode))
        if value is None:
            return None
        if np.ndim(value) != 0 or not hasattr(value, "__float__"):
            raise InputError(
                f"the fitness function returned a {type(value).__name__}\n"
                "  help: return one number, or None for a try that should count as failed"
            )
        return float(value)


def name_of(fitness: FitnessFunction | None) -> str | None:
    """What a run's record calls its fitness function."""
    if fitness is None:
        return None
    if not callable(fitness):
        raise InputError(
            f"the fitness {fitness!r} is not a function\n"
            '  help: give a formula as set={"fitness": "speed - slip"}'
        )
    function = getattr(fitness, "func", fitness)
    return f"the Python function {getattr(function, '__name__', type(function).__name__)}"
