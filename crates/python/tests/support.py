"""What several tests use. Workers import it too."""

import dataclasses
import json
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

# The hexapod's recipe, with all its stages and a re-test, in a fraction of a second.
SMALL = {
    "stages.*.generations": 2,
    "stages.*.population": 48,
    "stages.*.seconds": 3,
    "stages.*.tries": 1,
    "retest.candidates": 2,
    "retest.tries": 1,
    "retest.seconds": 3,
}
# The same with no end in sight.
LONG = SMALL | {"stages.0.generations": 100_000}
TASK = {
    "cmaes.generations": 2,
    "cmaes.population": 4,
    "model.reservoir.dcr.nodes": 20,
    "retest.candidates": 2,
    "retest.tries": 1,
}


def options(settings):
    return [f"--set={key}={value}" for key, value in settings.items()]


def results_in(folder):
    """Every file of a run that does not depend on when its checkpoints fell."""
    paths = [path for path in Path(folder).rglob("*") if path.is_file()]
    files = {
        path.relative_to(folder).as_posix(): path.read_text()
        for path in paths
        if "checkpoints" not in path.parts and path.suffix not in (".lock", ".partial")
    }
    assert {"best.toml", "history.csv", "report.html"} <= {Path(name).name for name in files}
    return files


def assert_matches(result, facts):
    """That a result has an equal attribute for each key of the command line's JSON."""
    for name, expected in facts.items():
        if name != "directory":
            found = json.dumps(getattr(result, name), default=dataclasses.asdict)
            assert json.loads(found) == expected, name


def speed(episode):
    return episode.metrics["speed"]


@contextmanager
def driver(code):
    """A Python process of this test's own, which does not outlive it."""
    handler = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    command = [sys.executable, "-c", handler + code]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as own:
        try:
            yield own
        finally:
            own.kill()


def interrupt(process):
    """Presses Ctrl-C. The work would take many minutes, so any end within the wait is prompt."""
    process.send_signal(signal.SIGINT)
    assert "KeyboardInterrupt" in process.communicate(timeout=20)[1]


def wait_until(condition, process):
    deadline = time.monotonic() + 60
    while not condition():
        assert process.poll() is None, process.communicate()[1]
        assert time.monotonic() < deadline
        time.sleep(0.02)


def generations_in(folder):
    history = Path(folder, "history.csv")
    return history.read_text().count("\n") - 1 if history.exists() else 0
