import importlib.util
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def launch(monkeypatch):
    """The launcher on a Debian without libEGL, with every command recorded and none run."""
    spec = importlib.util.spec_from_file_location("launch", ROOT / "packaging/launch.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.ran = []

    def record(command, **_):
        module.ran.append(" ".join(map(str, command)))
        return subprocess.CompletedProcess(command, 0)

    monkeypatch.setattr(module.subprocess, "run", record)
    monkeypatch.setattr(module.sys, "platform", "linux")
    monkeypatch.setattr(module.shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(module.os, "geteuid", lambda: 0, raising=False)
    monkeypatch.delenv("DISPLAY", raising=False)
    monkeypatch.delenv("WAYLAND_DISPLAY", raising=False)
    module.can_load = lambda library: library != "libEGL.so.1"
    module.has_font = module.prepare_environment = lambda **_: True
    return module


def test_root_gets_the_missing_libraries(launch):
    assert launch.main(["test"]) == 0
    assert launch.ran[:2] == ["apt-get update", "apt-get install -y libegl1"]
    assert launch.ran[2].endswith("-m pytest")


def test_others_get_the_line_to_run(launch, monkeypatch, capsys):
    monkeypatch.setattr(launch.os, "geteuid", lambda: 1000)
    assert (launch.main(["test"]), launch.ran) == (1, [])
    assert "sudo apt-get update && sudo apt-get install -y libegl1\n" in capsys.readouterr().out


def test_without_a_display_the_sample_is_solved(launch, capsys):
    assert launch.main([]) == 0
    assert "solve" in launch.ran[-1] and launch.ran[-1].endswith("sample-report.xlsx")
    assert "no display" in capsys.readouterr().out


def test_with_a_display_the_sample_is_opened(launch, monkeypatch):
    monkeypatch.setenv("DISPLAY", ":0")
    launch.main([])
    assert launch.ran[-1].endswith("--sample three-quotes")
