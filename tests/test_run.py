"""run.py, on a checkout in a temporary folder and with a stand-in for pip."""

import importlib.util
import shutil
import site
import sys
from pathlib import Path

import pytest


@pytest.fixture
def script(tmp_path):
    root = tmp_path.resolve() / "Zoë テスト"
    (root / ".venv").mkdir(parents=True)
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(Path(__file__).parents[1] / name, root)
    spec = importlib.util.spec_from_file_location("run", root / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.mark.parametrize("packages", ["Lib/site-packages", "lib/python3.11/site-packages"])
def test_the_install_is_found_in_any_code_page(script, monkeypatch, packages):
    pth = script.VENV / packages / "_editable_impl_wdmgui.pth"

    def pip(*_, **__):
        pth.parent.mkdir(parents=True)
        pth.write_text(str(script.ROOT), encoding="utf-8")
        return 0

    monkeypatch.setattr(script, "call", pip)
    script.install_project(None)
    assert pth.read_bytes().isascii()
    monkeypatch.setattr(sys, "path", list(sys.path))
    site.addsitedir(str(pth.parent))
    assert Path(sys.path[-1]) == script.ROOT


@pytest.mark.parametrize(
    ("macos", "advice"), [("12.7.6", "macOS 13 or later"), ("13.0", "network"), ("10.16", "network"), ("", "network")]
)
def test_a_failed_install_blames_the_network_only_on_a_system_that_is_new_enough(script, monkeypatch, macos, advice):
    monkeypatch.setattr(script, "call", lambda *_, **__: 1)
    monkeypatch.setattr(script.platform, "mac_ver", lambda: (macos, ("", "", ""), ""))
    with pytest.raises(SystemExit, match=advice):
        script.install_project(None)
