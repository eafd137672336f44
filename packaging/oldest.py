"""Runs the tests with the oldest versions that pyproject.toml allows: python packaging/oldest.py [PYTEST OPTIONS]

Use Python 3.11, as those versions have no wheels for the later ones.
"""

import os
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / "build" / "oldest"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main() -> int:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    oldest = [requirement.replace(">=", "==") for requirement in project["dependencies"]]
    for_tests = [name for name in project["optional-dependencies"]["dev"] if name.startswith(("pytest", "pypdf"))]
    venv.create(ENVIRONMENT, with_pip=True)
    installing = [str(PYTHON), "-m", "pip", "install", "--quiet", *oldest, *for_tests, "--editable", "."]
    testing = [str(PYTHON), "-m", "pytest", *sys.argv[1:]]
    return subprocess.run(installing, cwd=ROOT).returncode or subprocess.run(testing, cwd=ROOT).returncode


if __name__ == "__main__":
    sys.exit(main())
