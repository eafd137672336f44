# PyInstaller's recipe. Run it through bundle.py, which prepares the icon and the licences.
import shutil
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
    datas=[*collect_data_files("supplier_desk"), *copy_metadata("highspy"), *copy_metadata("pyomo"), (str(LICENCES), ".")],
    # Commands and models are loaded by name, and so is much of Pyomo's own support code.
    hiddenimports=[*collect_submodules("supplier_desk"), "pyomo.common.dependencies", "packaging.version"],
    excludes=["tkinter", "PIL", "PySide6.QtNetwork", "pyomo.contrib", "pyomo.environ", "pyomo.solvers"],
)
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
