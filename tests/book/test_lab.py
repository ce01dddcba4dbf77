"""A notebook in JupyterLab, opened in Chromium at the address that Binder's link uses."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from page_source import EVAL_ROLE

from helpers import datasets

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
PROSE = """[...document.querySelectorAll('.jp-MarkdownCell .myst')]
    .map(cell => cell.textContent).join()"""
UNCOMPUTED = """expressions => [...document.querySelectorAll('.jp-MarkdownCell .myst code')]
    .filter(code => expressions.includes(code.textContent)).length"""


@pytest.fixture
def lab(tmp_path):
    """A server on a copy of the chapters, so that saving changes nothing."""
    shutil.copytree(ROOT / "chapters", tmp_path / "chapters")
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    folders = "JUPYTER_RUNTIME_DIR", "JUPYTER_CONFIG_DIR", "JUPYTERLAB_WORKSPACES_DIR"
    variables = os.environ | dict.fromkeys(folders, str(tmp_path / "jupyter"))
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"]
    command += ["--ip=127.0.0.1", f"--IdentityProvider.token={secrets.token_hex()}"]
    command += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with subprocess.Popen(command, cwd=tmp_path, env=variables) as server:
        try:
            for _ in range(240):
                time.sleep(0.5)
                if found := list(tmp_path.glob("jupyter/jpserver-*.json")):
                    break
            time.sleep(1)
            yield json.loads(found[0].read_text())
        finally:
            server.terminate()


def test_the_primer_runs_and_shows_its_figures_and_computed_numbers(browser, lab):
    page = browser.new_page(viewport={"width": 1300, "height": 9000})
    page.set_default_timeout(120_000)
    page.route(lambda url: not url.startswith(lab["url"]), lambda route: route.abort())
    page.goto(f"{lab['url']}lab/tree/chapters/primer.ipynb?token={lab['token']}")
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    # Until it is computed, a number in the prose shows as its expression. MyST computes
    # only those that it has already drawn.
    source = (ROOT / "chapters" / "primer.md").read_text(encoding="utf-8")
    expressions = [role["expression"] for role in EVAL_ROLE.finditer(source)]
    page.wait_for_function(f"{UNCOMPUTED} == {len(expressions)}", arg=expressions)
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()

    page.locator(".jp-RenderedImage img").nth(source.count("\n  figure:\n") - 1).wait_for()
    page.wait_for_function(f"{UNCOMPUTED} == 0", arg=expressions)
    assert f"There are {len(datasets.mast()):,} records" in page.evaluate(PROSE)
    assert page.locator(".jp-MarkdownCell .myst .katex").count() > 5
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0
    page.close()
