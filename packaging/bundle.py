"""Builds the desktop bundle for this system into dist/, for people with no Python: python packaging/bundle.py"""

import os
import re
import subprocess
import sys
from importlib import metadata
from pathlib import Path, PurePath

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
WORK = ROOT / "build" / "bundle"
PYTHON = WORK / "venv" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
BUILD_TOOLS = {"pip", "setuptools", "altgraph", "macholib", "pefile", "pillow", "pyinstaller-hooks-contrib"}
QT_NOTICE = """\
Qt and PySide6 are used under the GNU Lesser General Public License, version 3. They are separate files in this
program's folder, which you may replace with other builds. Their source is at https://download.qt.io.
"""


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, cwd=ROOT)


def draw_icon() -> None:
    """PyInstaller makes the Windows and macOS icons from a picture."""
    from PySide6.QtCore import Qt
    from PySide6.QtGui import QImage, QPainter
    from PySide6.QtSvg import QSvgRenderer

    image = QImage(512, 512, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(ROOT / "resources" / "icon.svg")).render(painter)
    image.save(str(WORK / "supplier-desk.png"))


def is_a_licence(file: PurePath) -> bool:
    is_listed = file.parts[0].endswith(".dist-info") and "licenses" in file.parts
    return is_listed or bool(re.match(r"(LICEN[CS]E|COPYING|NOTICE)", file.name, re.I))


def gather_licences() -> None:
    sections = [QT_NOTICE, *(path.read_text(encoding="utf-8") for path in sorted((HERE / "licences").iterdir()))]
    python = [*Path(sys.base_prefix).glob("LICENSE*"), *Path(os.__file__).parent.glob("LICENSE*")]
    sections += [f"Python {sys.version.split()[0]}\n\n{path.read_text(encoding='utf-8')}" for path in python[:1]]
    for package in sorted(metadata.distributions(), key=lambda package: package.name.lower()):
        if package.name.lower() not in {*BUILD_TOOLS, "supplier-desk"}:
            terms = package.metadata.get_all("License-Expression") or package.metadata.get_all("License") or [""]
            files = [file for file in package.files or () if is_a_licence(file)]
            texts = [Path(str(file.locate())).read_text(encoding="utf-8", errors="replace") for file in files]
            sections.append("\n\n".join([f"{package.name} {package.version}", terms[0][:200], *texts]))
    (WORK / "THIRD-PARTY-LICENCES.txt").write_text(f"\n\n{'=' * 100}\n".join(sections), encoding="utf-8")


def main() -> None:
    if sys.argv[1:] == ["prepare"]:  # the second step, inside the build's own environment
        draw_icon()
        gather_licences()
        return
    run(sys.executable, "-m", "venv", "--clear", WORK / "venv")
    run(
        PYTHON,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--constraint",
        HERE / "constraints.txt",
        ".",
        "pyinstaller",
        "pillow",
    )
    run(PYTHON, __file__, "prepare")
    folders = ("--workpath", WORK / "pyinstaller", "--distpath", ROOT / "dist")
    run(PYTHON, "-I", "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN", *folders, HERE / "supplier-desk.spec")
    print(f"The bundle is in {ROOT / 'dist'}")


if __name__ == "__main__":
    main()
