"""The manual's examples, run page by page as the scripts that a reader would make of them."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[3] / "docs"
EXAMPLE = re.compile(r"(<!-- not run[^>]*-->\n)?```python\n(.*?)```", re.DOTALL)


@pytest.mark.parametrize("page", ["guides/python.md", "guides/cluster.md"])
def test_the_examples_run(page):
    examples = EXAMPLE.findall((DOCS / page).read_text())
    for _, code in examples:
        compile(code, page, "exec")
    runnable = [code for excuse, code in examples if not excuse]
    assert len(runnable) >= max(len(examples) - 1, 1)
    Path("examples.py").write_text("\n".join(runnable))
    subprocess.run([sys.executable, "examples.py"], check=True, timeout=600)
