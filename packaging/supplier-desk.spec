# PyInstaller's recipe. Run it through bundle.py, which prepares the icon and the licences.
import shutil
import subprocess
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from supplier_desk.version import __version__

HERE = Path(SPECPATH)
WORK = HERE.parent / "build" / "bundle"
ICON = str(WORK / "supplier-desk.png")
LICENCES = WORK / "THIRD-PARTY-LICENCES.txt"

analysis = Analysis(
    [str(HERE / "entry.py")],
    datas=[*collect_data_files("supplier_desk"), *copy_metadata("highspy"), *copy_metadata("pyomo"),
           *collect_data_files("pint"), *copy_metadata("pint"), (str(LICENCES), ".")],
    # Commands and models are loaded by name, and so is much of Pyomo's own support code.
    hiddenimports=[*collect_submodules("supplier_desk"), "pyomo.common.dependencies", "packaging.version"],
    excludes=["tkinter", "readline", "PIL", "PySide6.QtNetwork", "pyomo.contrib", "pyomo.environ", "pyomo.solvers"],
)
# Qt's GTK theme would bring all of GTK with it.
GTK = ("libqgtk", "libgtk", "libgdk", "libatk", "libatspi", "libpango", "libcairo", "libepoxy", "libpixman")
analysis.binaries = [entry for entry in analysis.binaries if not Path(entry[0]).name.startswith(GTK)]


def system_licences():
    """The terms of the libraries that were taken from a Debian or Ubuntu system."""
    patterns = [f"*/{Path(source).name}" for _, source, _ in analysis.binaries if source.startswith(("/lib", "/usr/lib"))]
    if not patterns or not shutil.which("dpkg"):
        return
    owners = subprocess.run(["dpkg", "--search", *patterns], capture_output=True, text=True).stdout
    for package in sorted({line.split(":")[0] for line in owners.splitlines()}):
        terms = Path("/usr/share/doc", package, "copyright")
        if terms.exists():
            yield f"\n\n{'=' * 100}\n{package}\n\n{terms.read_text(errors='replace')}"


with LICENCES.open("a", encoding="utf-8") as file:
    file.writelines(system_licences())
code = PYZ(analysis.pure)


def program(name, console):
    icon = None if sys.platform.startswith("linux") else ICON
    return EXE(code, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)


# Windows and macOS need a program with no console for the window, and one with a console for the commands.
programs = [program("supplier-desk", True)]
if not sys.platform.startswith("linux"):
    programs.append(program("Supplier Desk", False))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="supplier-desk")
for file in (LICENCES, ICON):
    shutil.copy(file, folder.name)

if sys.platform == "darwin":
    PROJECT_TYPE = "app.supplier-desk.project"
    BUNDLE(
        folder,
        name="Supplier Desk.app",
        icon=ICON,
        bundle_identifier="app.supplier-desk",
        version=__version__,
        info_plist={
            "CFBundleExecutable": "Supplier Desk",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {"CFBundleTypeName": "Supplier Desk project", "CFBundleTypeRole": "Editor", "LSItemContentTypes": [PROJECT_TYPE]}
            ],
            "UTExportedTypeDeclarations": [
                {
                    "UTTypeIdentifier": PROJECT_TYPE,
                    "UTTypeConformsTo": ["public.data"],
                    "UTTypeTagSpecification": {"public.filename-extension": ["sdesk"]},
                }
            ],
        },
    )
