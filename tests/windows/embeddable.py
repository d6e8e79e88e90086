"""Repacks the Windows CPython that runs this in the layout of python.org's embeddable one.

That one is in no package registry.
"""

import io
import sys
import zipfile
from pathlib import Path

NOT_EMBEDDED = {"ensurepip", "idlelib", "test", "tkinter", "turtledemo", "venv"}


def repack(python, destination):
    name = next(python.glob("python3??.dll")).stem
    library = io.BytesIO()
    with zipfile.PyZipFile(library, "w") as archive:
        archive.writepy(python / "Lib")
        for package in python.glob("Lib/*/__init__.py"):
            if package.parent.name not in NOT_EMBEDDED:
                archive.writepy(package.parent)
    with zipfile.ZipFile(destination, "w") as archive:
        for pattern in ("*.exe", "*.dll", "LICENSE.txt", "DLLs/*.pyd", "DLLs/lib*.dll", "DLLs/sq*"):
            for path in python.glob(pattern):
                archive.write(path, path.name)
        archive.writestr(f"{name}.zip", library.getvalue())
        archive.writestr(f"{name}._pth", f"{name}.zip\r\n.\r\n\r\n#import site\r\n")


if __name__ == "__main__":
    repack(Path(sys.prefix), sys.argv[1])
