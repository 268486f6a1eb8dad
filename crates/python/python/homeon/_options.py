"""Checking arguments, and putting them as the command line would."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias

import numpy as np

from . import _native
from ._errors import InputError

StrPath: TypeAlias = str | os.PathLike[str]
Settings: TypeAlias = Mapping[str, object] | Iterable[str] | str | None
Engine: TypeAlias = Literal["rapier", "lanes"]

LARGEST_TRY_SEED = 2**64 - 1
LARGEST_RUN_SEED = 2**63 - 1
_DEEPEST_SETTING = 16


def bundled(kind: Literal["scene", "controller", "recipe", "model"]) -> dict[str, str]:
    """The names of the bundled files of one kind, each with a line about it."""
    return dict(_native.bundled(kind))


def whole(name: str, value: object, lowest: int, highest: int) -> int:
    """The argument `name`, if it is a whole number within these bounds."""
    is_whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not (is_whole and lowest <= (number := int(value)) <= highest):  # type: ignore[call-overload]
        raise InputError(
            f"invalid value {value!r} for {name}\n"
            f"  help: use a whole number from {lowest} to {highest}"
        )
    return int(number)


def thread_count(threads: int | None) -> int:
    """The `threads` argument, with 0 for one thread for each core."""
    return 0 if threads is None else whole("threads", threads, 1, 1024)


def path_or_none(path: StrPath | None) -> str | None:
    """A path as text."""
    return None if path is None else os.fspath(path)


def typed(settings: Settings) -> list[str]:
    """The `KEY=VALUE` of each `--set`."""
    if settings is None:
        return []
    if isinstance(settings, Mapping):
        return [f"{key}={_toml(key, value, 0)}" for key, value in settings.items()]
    return [settings] if isinstance(settings, str) else list(settings)


def _toml(key: str, value: object, depth: int) -> str:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, os.PathLike):
        value = os.fspath(value)
    if isinstance(value, str | bool):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, int | float):
        return repr(value)
    if isinstance(value, list | tuple | range) and depth < _DEEPEST_SETTING:
        return f"[{', '.join(_toml(key, entry, depth + 1) for entry in value)}]"
    if isinstance(value, Mapping) and depth < _DEEPEST_SETTING:
        pairs = (
            f"{_toml(key, str(name), 0)} = {_toml(key, entry, depth + 1)}"
            for name, entry in value.items()
        )
        return f"{{{', '.join(pairs)}}}"
    raise InputError(
        f"cannot set {key} to this {type(value).__name__}\n"
        "  help: use a number, text, a path, True or False, or lists and dicts of those"
    )
