"""Checks that the schemas accept every bundled file, and refuse wrong ones.

Usage: check_schemas.py HOMEON
"""

import json
import subprocess
import sys
import tomllib
from collections.abc import Iterator
from pathlib import Path

from jsonschema import Draft7Validator

FILES = {
    "scene": "scenes/*.toml",
    "controller": "scenes/controllers/**/*.toml",
    "recipe": "evolve/**/*.toml",
    "model": "models/**/*.toml",
}


def faults(homeon: str, kind: str) -> Iterator[str]:
    """What is wrong with the schema of one kind of file."""
    schema = json.loads(subprocess.check_output([homeon, "schema", kind]))
    Draft7Validator.check_schema(schema)
    validator = Draft7Validator(schema)
    paths = sorted(Path().glob(FILES[kind]))
    if not paths:
        yield f"nothing matches {FILES[kind]}"
    for path in paths:
        contents = tomllib.loads(path.read_text(encoding="utf-8"))
        yield from (f"{path}: {error.message}" for error in validator.iter_errors(contents))
        for wrong in ({"unheard_of": 1}, {"format": "one"}):
            if validator.is_valid(contents | wrong):
                yield f"{path} passes with {wrong}"


if __name__ == "__main__":
    found = [fault for kind in FILES for fault in faults(sys.argv[1], kind)]
    sys.exit("\n".join(found) or None)
