"""Finds the package and the programs in the build folder."""

import os
import sys
from pathlib import Path

BUILD = Path(os.environ.get("SUBDEF_BUILD", "build")).resolve()
sys.path.insert(0, str(BUILD / "python"))
os.environ["PYTHONPATH"] = str(BUILD / "python")
os.environ["PATH"] = f"{BUILD}{os.pathsep}{os.environ['PATH']}"
