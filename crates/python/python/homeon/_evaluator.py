"""The engine as an objective function for other optimisers."""

import os

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, floats, matrix, vector
from ._cluster import AnyExecutor, Cluster, scorer_for
from ._controller import Controller, source_of
from ._errors import warn
from ._options import LARGEST_TRY_SEED, Engine, Settings, StrPath, thread_count, typed, whole
from ._scoring import FitnessFunction, Scores, Setup, name_of

MOST_TRIES = 1000


class Evaluator:
    """Scores vectors of a controller's free numbers, many at a time. More is better.

    The numbers are those of the starting controller that the recipe's constraints let evolve, with
    tied ones counted once. Its structure stays. A value out of bounds counts as the nearest bound.

    Args:
        recipe: A recipe that evolves a robot's controller.
        start, set, engine, fitness, executor, threads: As for `evolve`.
        seconds: The length of each try. By default that of the recipe's first stage.
        tries: How many each vector gets. By default as in the recipe's first stage.
        seed: That of the first try, unless a call names another.

    Attributes:
        names: What each entry of a vector is.
        x0: The starting controller's vector.
        lower: The lowest value of each entry.
        upper: The highest value of each entry.
    """

    def __init__(
        self,
        recipe: StrPath,
        *,
        start: StrPath | Controller | None = None,
        set: Settings = None,
        engine: Engine | None = None,
        seconds: float | None = None,
        tries: int | None = None,
        seed: int = 0,
        fitness: FitnessFunction | None = None,
        executor: AnyExecutor | None = None,
        threads: int | None = None,
    ) -> None:
        """Reads the recipe. From then on it needs no disk."""
        name_of(fitness)
        self._seed = whole("seed", seed, 0, LARGEST_TRY_SEED)
        self._tries = (None if tries is None else whole("tries", tries, 1, MOST_TRIES), seconds)
        plan = _native.Plan(os.fspath(recipe), None, source_of(start), typed(set), engine, None)
        plan.require_robot()
        warn(plan.warnings())
        self._setup = Setup(plan.kit(), fitness, thread_count(threads))
        self._open(None if executor is None else Cluster(executor, fitness))
        self.names, values = self._space.parameters()
        self.x0, self.lower, self.upper = np.array(values, dtype=np.float64).reshape(-1, 3).T.copy()

    def __call__(self, vectors: ArrayLike, *, seed: int | None = None) -> Array:
        """The fitness of each row, or of a single vector. It is NaN where a try failed."""
        array = floats("vectors", vectors)
        if array.shape == (len(self.names),):
            return self.evaluate([array], seed=seed).fitness.reshape(())
        return self.evaluate(array, seed=seed).fitness

    def evaluate(self, vectors: ArrayLike, *, seed: int | None = None) -> Scores:
        """The fitness and the metrics of each row. All rows get the same tries."""
        rows = matrix("vectors", vectors, len(self.names), "of `names`")
        seed = self._seed if seed is None else whole("seed", seed, 0, LARGEST_TRY_SEED)
        job = self._space.job(rows.tobytes(), seed)
        scores = self._scorer(job) if len(rows) else _native.Scores([])
        return Scores._unpack(scores, self._space.metric_names())

    def controller(self, values: ArrayLike) -> Controller:
        """The controller that one vector stands for."""
        array = vector("values", values, len(self.names), "of `names`")
        return Controller.from_toml(self._space.controller(array.tobytes()))

    def _open(self, cluster: Cluster | None) -> None:
        self._space = _native.Space(self._setup.kit, *self._tries)
        self._scorer = scorer_for(self._setup, cluster)

    def __getstate__(self) -> dict[str, object]:
        """Leaves out the executor, so a copy scores in the process that it lands in."""
        return {name: value for name, value in vars(self).items() if name not in _LOCAL}

    def __setstate__(self, state: dict[str, object]) -> None:
        """Reads the recipe again, from the files that came along."""
        vars(self).update(state)
        self._open(None)


_LOCAL = ("_space", "_scorer")
