"""What runs in an executor's workers.

Another version of the package may receive these calls, so `checked` keeps its name and signature.
"""

import socket
import threading
import time
from collections import OrderedDict

import homeon

from . import _native
from ._errors import RunError
from ._scoring import Scorer, Setup

# A worker may serve a few runs at once, and outlives many.
_KEPT_SCORERS = 8
_scorers: OrderedDict[str, Scorer] = OrderedDict()
_scorers_lock = threading.Lock()


def checked(version: str, task: str, *arguments: object) -> object:
    """Calls this module's function `task`, if the driver has the same version."""
    if version != homeon.__version__:
        raise RunError(
            f"Homeon {version} drives this run, but a worker has {homeon.__version__}\n"
            f"  {socket.gethostname()}\n"
            "  help: install one version everywhere"
        )
    return globals()[task](*arguments)


def greet(fitness: object) -> None:
    """Does nothing, but cannot be called unless the fitness function survives the trip."""


def score(setup: Setup | str, job: bytes) -> tuple[bytes, float] | None:
    """The scores of a job and the seconds that they took, or None if only an unknown key came."""
    key = setup if isinstance(setup, str) else setup.key
    with _scorers_lock:
        if key not in _scorers:
            if isinstance(setup, str):
                return None
            _scorers[key] = Scorer(setup)
        scorer = _scorers[key]
        _scorers.move_to_end(key)
        if len(_scorers) > _KEPT_SCORERS:
            _scorers.popitem(last=False)
    started = time.perf_counter()
    scores = scorer(_native.Job(job))
    return scores.to_json(), time.perf_counter() - started


def leg(*arguments: object) -> object:
    """Takes a whole run further."""
    from ._repeats import run_leg

    return run_leg(*arguments)  # type: ignore[arg-type]
