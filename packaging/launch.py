"""Sets Supplier Desk up in .venv, with nothing but Python, and then runs it or its tests.

python packaging/launch.py                 open the app with a sample
python packaging/launch.py test [ARG ...]  run the tests, passing any ARG to pytest
"""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
SAMPLE = "three-quotes"

INSTALLERS = {"apt-get": "apt-get install -y", "dnf": "dnf install -y", "pacman": "pacman -S --needed --noconfirm"}
# What Qt loads from the system, with the package that holds it for each of the installers above.
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "mesa-libEGL", "libglvnd"),
    "libGL.so.1": ("libgl1", "mesa-libGL", "libglvnd"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libX11.so.6": ("libx11-6", "libX11", "libx11"),
}
WINDOW_LIBRARIES = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util", "xcb-util"),
    **{
        f"libxcb-{name}.so.{version}": (f"libxcb-{name}{version}", "libxcb", "libxcb")
        for name, version in map(str.split, ("randr 0", "render 0", "shape 0", "shm 0", "sync 1", "xfixes 0", "xkb 1"))
    },
}
FONT = ("fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu")


def succeeds(*command: str | Path) -> bool:
    try:
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def has_display() -> bool:
    return not sys.platform.startswith("linux") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))


def can_load(library: str) -> bool:
    return succeeds(sys.executable, "-c", f"import ctypes; ctypes.CDLL({library!r})")


def has_font() -> bool:
    return any(any(Path("/usr/share/fonts").rglob(f"*.{kind}")) for kind in ("ttf", "otf", "ttc"))


def install_system_packages(missing: dict[str, tuple[str, ...]]) -> bool:
    """As root, install them. Anybody else is told the line to run."""
    installer = next((name for name in INSTALLERS if shutil.which(name)), None)
    if not installer:
        print(f"Install these with your system's package manager, then run this again: {', '.join(missing)}")
        return False
    packages = dict.fromkeys(names[list(INSTALLERS).index(installer)] for names in missing.values())
    steps = (["apt-get update"] if installer == "apt-get" else []) + [f"{INSTALLERS[installer]} {' '.join(packages)}"]
    if os.geteuid() != 0:
        print("Some system packages are missing. Run this line, then try again:")
        print("    " + " && ".join(f"sudo {step}" for step in steps))
        return False
    print(f"Installing {', '.join(packages)} ...", flush=True)
    quiet = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    # One unreachable source fails the update, though the others may have all that is needed.
    return [subprocess.run(step.split(), env=quiet).returncode for step in steps][-1] == 0


def prepare_qt() -> bool:
    if not sys.platform.startswith("linux"):
        return True
    libraries = {**QT_LIBRARIES, **(WINDOW_LIBRARIES if has_display() else {})}
    missing: dict[str, tuple[str, ...]] = {name: names for name, names in libraries.items() if not can_load(name)}
    if not has_font():
        missing["a font"] = FONT
    return not missing or install_system_packages(missing)


def prepare_environment(for_tests: bool) -> bool:
    if not succeeds(PYTHON, "-m", "pip", "--version"):
        # Debian ships Python without the module that puts pip into a new environment.
        if not succeeds(sys.executable, "-c", "import ensurepip"):
            package = f"python3.{sys.version_info.minor}-venv"
            if not install_system_packages({"Python's venv module": (package, "python3-pip", "python-pip")}):
                return False
        if subprocess.run([sys.executable, "-m", "venv", "--clear", ENVIRONMENT]).returncode:
            return False
    stamp = ENVIRONMENT / "installed.txt"
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest() + (
        " dev" if for_tests else ""
    )
    if not (stamp.exists() and stamp.read_text().startswith(wanted)):
        print("Installing Supplier Desk into .venv. The first time takes a few minutes ...", flush=True)
        target = ".[dev]" if for_tests else "."
        if subprocess.run([str(PYTHON), "-m", "pip", "install", "--quiet", "--editable", target], cwd=ROOT).returncode:
            print("The installation failed; see above. It needs a connection to the Python package index.")
            return False
        stamp.write_text(wanted)
    return True


def run(*arguments: str | Path) -> int:
    return subprocess.run([PYTHON, "-m", *arguments], cwd=ROOT).returncode


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        print(f"Supplier Desk needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
        return 1
    if arguments and arguments[0] != "test":
        print(__doc__)
        return 0 if arguments[0] in ("-h", "--help") else 2
    if not prepare_environment(for_tests=bool(arguments)):
        return 1
    has_qt = prepare_qt()
    if arguments:
        return run("pytest", *arguments[1:]) if has_qt else 1
    if has_display():
        return run("supplier_desk", "--sample", SAMPLE) if has_qt else 1
    report = ROOT / "sample-report.xlsx"
    status = run("supplier_desk", "solve", ROOT / "resources" / "samples" / SAMPLE, "--report", report)
    if status == 0:
        print(f"\nThere is no display, so the sample was solved without the window. Its report is {report}")
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
