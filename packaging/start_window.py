"""Starts the bundle's windowed program with a sample, and sees that it stays up: python packaging/start_window.py"""

import subprocess
import sys
from pathlib import Path

DIST = Path(__file__).resolve().parent.parent / "dist"
PROGRAMS = {"win32": "supplier-desk/Supplier Desk.exe", "darwin": "Supplier Desk.app/Contents/MacOS/Supplier Desk"}
SECONDS = 20


def main() -> int:
    program = DIST / PROGRAMS.get(sys.platform, "supplier-desk/supplier-desk")
    with subprocess.Popen([program, "--sample", "pump-parts"], stderr=subprocess.PIPE, text=True) as window:
        try:
            _, said = window.communicate(timeout=SECONDS)
        except subprocess.TimeoutExpired:
            window.kill()
            _, said = window.communicate()
            print(said or f"The window stayed up for {SECONDS} s.")
            return 1 if "Traceback" in said else 0
    print(f"The window ended by itself, with status {window.returncode}. {said}")
    return 1


if __name__ == "__main__":
    sys.exit(main())
