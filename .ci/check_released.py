"""Type-checks a release's integration tests, examples and benches against today's crates.

Usage: check_released.py TREE < MESSAGES

TREE is the unpacked release. MESSAGES is what Cargo prints with `--message-format=json` as it
checks today's workspace. The compiler is called directly on the libraries named there. Cargo would
check many of them again in a second workspace, and could mistake the two trees' packages for each
other in a shared target folder. This way nothing is written there, and nothing can be stale.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

Json = dict[str, Any]
# For each library's name, its checked metadata by version.
Libraries = dict[str, dict[str, Path]]


def checked_libraries(messages: Iterable[str]) -> Libraries:
    """Today's libraries, without the copies that were built for build scripts and macros."""
    libraries: Libraries = {}
    for message in map(json.loads, messages):
        if message["reason"] != "compiler-artifact" or message["profile"]["test"]:
            continue
        files = [Path(name) for name in message["filenames"]]
        kinds = message["target"]["kind"]
        if "proc-macro" in kinds or ("lib" in kinds and all(f.suffix == ".rmeta" for f in files)):
            version = message["package_id"].rpartition("#")[2].rpartition("@")[2]
            libraries.setdefault(message["target"]["name"], {})[version] = files[0]
    return libraries


def series(version: str) -> list[str]:
    """The part of a version or a requirement that compatible versions share."""
    parts = version.lstrip("^=").split(".")
    return parts[:2] if parts[0] == "0" else parts[:1]


def dependencies(package: Json, libraries: Libraries) -> Iterator[tuple[str, Path | None]]:
    """What the released manifest let a test import, each with today's library if there is one."""
    for target in package["targets"]:
        if "lib" in target["kind"]:
            yield target["name"], next(iter(libraries.get(target["name"], {}).values()), None)
    for wanted in package["dependencies"]:
        if wanted["kind"] != "build":
            name = wanted["name"].replace("-", "_")
            fitting = (
                file
                for version, file in libraries.get(name, {}).items()
                if "path" in wanted or series(version) == series(wanted["req"])
            )
            yield (wanted["rename"] or name).replace("-", "_"), next(fitting, None)


def fault(package: Json, target: Json, libraries: Libraries) -> str | None:
    """Why one released target no longer compiles."""
    imports = dict(dependencies(package, libraries))
    folders = {file.parent for versions in libraries.values() for file in versions.values()}
    command = ["rustc", target["src_path"], "--emit=metadata", "--cap-lints=allow"]
    command += [f"--edition={target['edition']}"]
    command += ["--test"] if target["kind"] == ["test"] else []
    command += [f"-Ldependency={folder}" for folder in folders]
    command += [f"--extern={name}={file}" for name, file in imports.items() if file]
    programs = [other["name"] for other in package["targets"] if other["kind"] == ["bin"]]
    with tempfile.TemporaryDirectory() as scratch:
        variables = {f"CARGO_BIN_EXE_{name}": name for name in programs} | {
            "CARGO_MANIFEST_DIR": str(Path(package["manifest_path"]).parent),
            "CARGO_PKG_NAME": package["name"],
            "CARGO_PKG_VERSION": package["version"],
            "CARGO_TARGET_TMPDIR": scratch,
        }
        done = subprocess.run(
            [*command, "--out-dir", scratch],
            env=os.environ | variables,
            stderr=subprocess.PIPE,
            text=True,
        )
    if done.returncode == 0:
        return None
    text = f"{done.stderr}error: the released {target['kind'][0]} {target['name']} of "
    text += f"{package['name']} no longer compiles; restore what it uses"
    if missing := [name for name, file in imports.items() if not file]:
        text += f"\nnote: today's build lacks {', '.join(missing)}; if the errors name one, "
        text += "add its released version to the dev-dependencies in tests/Cargo.toml"
    return text


def main(tree: str) -> int:
    """Checks every target, and prints the faults."""
    libraries = checked_libraries(sys.stdin)
    listing = ["cargo", "metadata", "--format-version=1", "--no-deps", "--offline"]
    workspace = json.loads(
        subprocess.check_output([*listing, "--manifest-path", Path(tree, "Cargo.toml")])
    )
    targets = [
        (package, target)
        for package in workspace["packages"]
        for target in package["targets"]
        if target["kind"] in (["test"], ["example"], ["bench"])
    ]
    if not libraries or not targets:
        sys.exit("error: found no checked libraries, or no released tests")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        checks = [pool.submit(fault, package, target, libraries) for package, target in targets]
    faults = [text for check in checks if (text := check.result())]
    for text in faults:
        print(text, file=sys.stderr)
    print(f"{len(targets) - len(faults)} of {len(targets)} released targets compile")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
