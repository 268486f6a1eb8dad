"""`homeon evolve`."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypedDict, overload

from . import _native
from ._cluster import AnyExecutor, Cluster, scorer_for
from ._controller import Controller
from ._errors import warn
from ._options import Engine, Settings, StrPath, path_or_none, thread_count
from ._progress import Watcher, watcher_for
from ._repeats import Errand, evolve_all, seed_range
from ._results import EvolveResult, RepeatsResult
from ._scoring import FitnessFunction, Setup, name_of
from ._session import conclude, drive, limit_of, plan_of, refuse_beside

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Options(TypedDict, total=False):
    out: StrPath | None
    seed: int | None
    start: StrPath | Controller | None
    generations: int | None
    threads: int | None
    engine: Engine | None
    set: Settings
    replay: StrPath | None
    fitness: FitnessFunction | None
    executor: AnyExecutor | None
    progress: bool | Watcher


@overload
def evolve(recipe: StrPath | None = None, **options: "Unpack[_Options]") -> EvolveResult: ...
@overload
def evolve(
    recipe: StrPath, *, seeds: Iterable[int], **options: "Unpack[_Options]"
) -> RepeatsResult: ...
@overload
def evolve(*, resume: StrPath, **options: "Unpack[_Options]") -> Any: ...  # noqa: ANN401
def evolve(
    recipe: StrPath | None = None,
    *,
    out: StrPath | None = None,
    seed: int | None = None,
    seeds: Iterable[int] | None = None,
    start: StrPath | Controller | None = None,
    generations: int | None = None,
    threads: int | None = None,
    engine: Engine | None = None,
    set: Settings = None,
    resume: StrPath | None = None,
    replay: StrPath | None = None,
    fitness: FitnessFunction | None = None,
    executor: AnyExecutor | None = None,
    progress: bool | Watcher = False,
) -> EvolveResult | RepeatsResult:
    """Evolves by a recipe and fills a run directory, as `homeon evolve` does.

    After Ctrl-C or any error, `resume=` goes on from the last whole generation.

    Args:
        recipe: A recipe file, or the name of a bundled one.
        out: A new or empty folder for the run. By default runs/RECIPE-N.
        seed: That of all random choices. By default the recipe's, or 0.
        seeds: Consecutive seeds, as in `range(1, 11)`, for a run each in `out`/seed-N.
        start: The controller to start from, or a run's folder for its best.
        generations: Stop once this many in all are done.
        threads: How many to use. By default one for each core, or with an executor one a task.
        engine: The search's engine. By default lanes if the scene fits.
        set: Keys of the recipe to override, as in `{"stages.0.population": 512}`.
        resume: The folder of a stopped run, or of those of `seeds`, to continue.
        replay: The folder of a run to do again, with its steering.
        fitness: A function from an `Episode` to a number, in place of the recipe's formula. It may
            be called from any thread and in any order. Give it again to resume.
        executor: A Dask client or a `concurrent.futures.Executor`. Its workers score batches of
            candidates, or with `seeds` do whole runs. The files are the same as without it.
        progress: True prints a line now and then. A function is given each generation's row of
            history.csv as a dict, with the run's seed as `run_seed`.

    Returns:
        An `EvolveResult`, or for several seeds a `RepeatsResult`.

    Raises:
        InputError: If a file or an argument cannot be used.
        RunError: If a file cannot be written, all candidates fail, or a worker has another version.
    """
    errand = Errand(fitness, thread_count(threads), limit_of(generations))
    scored_by, watcher = name_of(fitness), watcher_for(progress)
    changes = {"seed": seed, "seeds": seeds, "start": start, "engine": engine, "set": set}
    plan = span = None
    if resume is not None:
        refuse_beside("resume", recipe=recipe, out=out, replay=replay, **changes)
    elif replay is not None:
        refuse_beside("replay", recipe=recipe, **changes)
    else:
        if seeds is not None:
            refuse_beside("seeds", seed=seed)
            span = seed_range(seeds)
        plan = plan_of(recipe, seed, start, set, engine, scored_by)
        if fitness is not None:
            plan.require_robot()
    cluster = None if executor is None else Cluster(executor, fitness)

    if plan is not None and span is not None:
        return evolve_all(plan.repeats(*span, path_or_none(out)), errand, cluster, watcher)
    if plan is not None:
        run = plan.begin(path_or_none(out))
    elif replay is not None:
        run = _native.Run.replay(os.fspath(replay), path_or_none(out), scored_by)
    else:
        assert resume is not None
        if repeats := _native.Repeats.open(os.fspath(resume)):
            return evolve_all(repeats, errand, cluster, watcher)
        run = _native.Run.resume(os.fspath(resume))
    try:
        warn(run.check(scored_by))
        scorer = scorer_for(Setup(run.kit(), fitness, errand.threads), cluster)
        run.start(errand.limit)
        drive(run, scorer, watcher)
    finally:
        run.close()
    result = conclude(run, errand.threads)
    run.require_a_fitness()
    return result
