"""Showing how far a run has come."""

import math
import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

Watcher: TypeAlias = Callable[[dict[str, Any]], object]

_PAUSE = 2.0


def watcher_for(progress: bool | Watcher) -> Watcher:
    """What is called with each generation's row."""
    if callable(progress):
        return progress
    return _Lines() if progress else lambda row: None


class _Lines:
    """Prints a line on standard error now and then."""

    def __init__(self) -> None:
        self._printed = -math.inf

    def __call__(self, row: dict[str, Any]) -> None:
        if time.monotonic() < self._printed + _PAUSE:
            return
        self._printed, best = time.monotonic(), row["best_fitness"]
        outcome = "all candidates failed" if best is None else f"best fitness {best:.3f}"
        print(f"seed {row['run_seed']}, generation {row['generation']}: {outcome}", file=sys.stderr)
