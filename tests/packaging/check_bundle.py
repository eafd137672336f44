"""Works the built Linux bundle as a user with no Python would: python tests/packaging/check_bundle.py

It needs Xvfb, openbox and xdotool. For each sample of ready tables it opens the window, solves, and exports both
reports; every other one with standard output closed, which makes sys.stdout None as in a windowed Windows build.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[2]
PROGRAM = ROOT / "dist/supplier-desk/supplier-desk"


def xdotool(*arguments):
    return subprocess.run(["xdotool", *arguments], capture_output=True, text=True).stdout.strip()


def until(condition, what, attempt=lambda: None):
    deadline = time.monotonic() + 45
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"FAIL {what}")
        attempt()
        time.sleep(0.7)


def front_window():
    return xdotool("getactivewindow", "getwindowname")


def export(keys, path, start):
    until(lambda: front_window() == "Export", f"no plan for {path.name}", lambda: xdotool("key", keys))
    xdotool("key", "ctrl+a")
    xdotool("type", str(path))
    xdotool("key", "Return")
    until(path.exists, f"{path.name} was not written")
    if not path.read_bytes().startswith(start):
        sys.exit(f"FAIL {path.name} is no report")


def work_through(name, title, folder, without_output):
    environment = {"DISPLAY": os.environ["DISPLAY"], "HOME": str(folder), "PATH": str(folder)}
    close_output = (lambda: os.close(1) or os.close(2)) if without_output else None
    program = subprocess.Popen([PROGRAM, "--sample", name], env=environment, cwd=folder, preexec_fn=close_output)
    try:
        until(lambda: title in front_window(), f"no window for {name}")
        xdotool("key", "F5")
        export("ctrl+p", folder / f"{name}.pdf", b"%PDF")
        export("ctrl+e", folder / f"{name}.xlsx", b"PK")
        until(lambda: program.poll() == 0, f"{name} did not quit", lambda: xdotool("key", "ctrl+q"))
    finally:
        program.kill()
    print(f"ok   {name}{', with no standard output' * without_output}", flush=True)


def solve_by_command(folder):
    """What no sample needs: a conversion of units, the search for many tied items, and a PDF by command."""
    event = folder / "event"
    subprocess.run(
        [sys.executable, ROOT / "tests/benchmark/make_event.py", "event", event, "--scale", "0.2"], check=True
    )
    (folder / "demand.csv").write_text("item,quantity,unit\nWire,10,kg\n")
    (folder / "offers.csv").write_text("item,supplier,price,unit\nWire,Acme,2,lb\n")
    pdf = ROOT / "resources/samples/three-quotes/Verano offer.pdf"
    for inputs in ([event, "--set", "time_limit=10"], [folder / "demand.csv", folder / "offers.csv"], [pdf]):
        done = subprocess.run([PROGRAM, "solve", *inputs, "--json", "-"], env={}, capture_output=True)
        if not json.loads(done.stdout or "{}").get("objective"):
            sys.exit(f"FAIL {inputs[0].name} has no plan: {done.stderr.decode()}")
        print(f"ok   {inputs[0].name}, by command", flush=True)


def main():
    screen = subprocess.Popen(
        ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24"], stdout=subprocess.PIPE, text=True
    )
    os.environ["DISPLAY"] = f":{screen.stdout.readline().strip()}"
    manager = subprocess.Popen(["openbox"], stderr=subprocess.DEVNULL)
    try:
        with tempfile.TemporaryDirectory() as folder:
            samples = tomllib.loads((ROOT / "resources/samples/index.toml").read_text(encoding="utf-8"))
            for number, (name, entry) in enumerate(samples.items()):
                if not entry.get("imported"):
                    work_through(name, entry["title"], Path(folder), without_output=number % 2 == 0)
            solve_by_command(Path(folder))
    finally:
        manager.terminate()
        screen.terminate()


if __name__ == "__main__":
    main()
