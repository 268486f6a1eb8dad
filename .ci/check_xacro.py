"""Checks that Homeon expands xacro files as ROS's own program does.

Usage: check_xacro.py EXPAND FILE..., where EXPAND is the example of that name in crates/xacro.
"""

import difflib
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import xacro
import xacro.substitution_args

ARGUMENTS: list[dict[str, str]] = [{}, {"count": "5", "lamp": "true"}]


def lines(xml: str) -> list[str]:
    """The XML without what may differ: comments, spacing and the order of attributes."""
    return ElementTree.canonicalize(xml, strip_text=True).replace("><", ">\n<").splitlines()


def by_ros(file: Path, arguments: dict[str, str]) -> str:
    """ROS's expansion, with the packages above the file standing in for an installation."""
    packages = {
        ElementTree.parse(folder / "package.xml").findtext("name"): str(folder)
        for folder in file.resolve().parents
        if (folder / "package.xml").exists()
    }
    xacro.substitution_args._eval_find = packages.__getitem__
    text: str = xacro.process_file(str(file), mappings=dict(arguments)).toxml()
    for name, folder in packages.items():
        text = text.replace(f"file://{folder}", folder).replace(folder, f"package://{name}")
    return text


def agree(expand: str, file: Path, arguments: dict[str, str]) -> bool:
    """Prints how the two expansions differ."""
    words = [f"{name}={value}" for name, value in arguments.items()]
    ours = subprocess.check_output([expand, file, *words], text=True)
    theirs = by_ros(file, arguments)
    changes = list(difflib.unified_diff(lines(theirs), lines(ours), "ROS", "Homeon", lineterm=""))
    print(file, *words, "DIFFERENT" if changes else "ok")
    for change in changes:
        print(change)
    return not changes


if __name__ == "__main__":
    files = [Path(name) for name in sys.argv[2:]]
    results = [agree(sys.argv[1], file, arguments) for file in files for arguments in ARGUMENTS]
    sys.exit(0 if results and all(results) else 1)
