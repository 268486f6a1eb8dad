"""The command line to compare with, and the workers that tests share."""

import json
import os
import shutil
import subprocess

import pytest
from distributed import Client, LocalCluster

from support import SMALL, options


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def command():
    """Runs `homeon … --json`, and returns its JSON or else its standard error."""
    binary = os.environ.get("HOMEON_BINARY") or shutil.which("homeon")
    assert binary, "set HOMEON_BINARY to the command line of the same build"

    def call(*arguments, status=0):
        done = subprocess.run([binary, *arguments, "--json"], capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done.stderr if status else json.loads(done.stdout)

    return call


@pytest.fixture(scope="session")
def reference(command, tmp_path_factory):
    """The command line's result for the small recipe from seed 1."""
    out = tmp_path_factory.mktemp("reference")
    return command("evolve", "hexapod", "--seed=1", "--out", out, *options(SMALL))


@pytest.fixture(scope="session")
def client():
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client
