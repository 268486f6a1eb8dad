"""Checks that no crate outgrows its limit and that no source files import each other in a circle.

An import leads to the file that defines the name, through any re-exports. Declaring a module or
re-exporting a name that the file does not use itself is no import.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

MAX_LINES = 8000
ROOT = Path(__file__).parents[1]

Route = tuple[str, ...]

NOT_CODE = re.compile(
    r"""//[^\n]*|r(#*)".*?"\1|'(?:[^'\\]|\\.)'|"(?:[^"\\]|\\.)*"|\#\[cfg\(test\)\]\s*mod.*""", re.S
)
USE = re.compile(r"\buse\s+([^;]+);")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


@dataclass
class Module:
    """A source file, the route behind each name that it imports, and the rest of its code."""

    file: Path
    imports: dict[str, Route]
    body: str


def leaves(tree: str) -> Iterator[tuple[str, Route]]:
    """Each name that a `use` brings in, with its route."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        parts = [group[1] + part.strip() for part in group[2].split(",") if part.strip()]
        tree = tree.replace(group[0], ",".join(parts), 1)
    for leaf in tree.split(","):
        path, _, alias = leaf.strip().partition(" as ")
        route = tuple(path.removesuffix("::self").split("::"))
        yield alias or route[-1], route


def read(source: Path) -> dict[Route, Module]:
    """The modules in a crate's src folder, by their routes from its root."""
    modules = {}
    for file in sorted(source.rglob("*.rs")):
        route = file.relative_to(source).with_suffix("").parts
        code = NOT_CODE.sub("", file.read_text())
        imports = dict(leaf for tree in USE.findall(code) for leaf in leaves(tree))
        key = route[:-1] if route[-1] in ("mod", "lib", "main") else route
        modules[key] = Module(file, imports, USE.sub("", code))
    return modules


def home(modules: dict[Route, Module], at: Route, route: Route) -> Route | None:
    """The module that defines what `route` means inside the module `at`, if this crate has it."""
    for index, name in enumerate(route):
        imported = modules[at].imports.get(name, (name,))
        if name in ("crate", "super", "self"):
            at = {"crate": (), "super": at[:-1], "self": at}[name]
        elif (*at, name) in modules:
            at = (*at, name)
        elif imported[0] != name:
            return home(modules, at, imported + route[index + 1 :])
        else:
            return at if index else None
    return at


def imports_of(modules: dict[Route, Module], at: Route) -> set[Route]:
    """The other modules of the crate that one needs."""
    module = modules[at]
    code = module.file.read_text()
    exported = {
        name
        for tree in re.findall(r"pub(?:\([\w: ]+\))? use\s+([^;]+);", code)
        for name, _ in leaves(tree)
    }
    used = set(re.findall(r"\w+", module.body))
    routes = [
        route for name, route in module.imports.items() if name in used or name not in exported
    ]
    routes += [tuple(path.split("::")) for path in PATH.findall(module.body)]
    homes = (home(modules, at, route) for route in routes)
    return {found for found in homes if found is not None and found != at}


def circles(modules: dict[Route, Module]) -> Iterator[str]:
    """Circles of imports, until none is left when one import of each is taken away."""
    needs = {at: imports_of(modules, at) for at in modules}
    while True:
        try:
            TopologicalSorter(needs).prepare()
        except CycleError as error:
            circle = error.args[1][::-1]
            yield " -> ".join(str(modules[at].file.relative_to(ROOT)) for at in circle)
            first, second = next(pairwise(circle))
            needs[first].remove(second)
        else:
            return


def main() -> int:
    """Prints each crate's size and every fault."""
    faults = []
    for source in sorted(ROOT.glob("crates/*/src")):
        modules = read(source)
        lines = sum(len(module.file.read_text().splitlines()) for module in modules.values())
        print(f"{lines:6} lines in {source.parent.name}")
        if lines > MAX_LINES:
            faults.append(f"{source.parent.name} has over {MAX_LINES} lines; split it")
        faults += [f"a circle of imports: {circle}" for circle in circles(modules)]
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
