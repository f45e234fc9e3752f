"""Copies of the project that start from the kernels which are already built."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from analytics.core.kernel_cache import IN_THE_TREE, folders
from tests.support.shared import ROOT


@cache
def _built_kernels():
    """A moment's work after `make kernels`. Compiling them all again would take minutes."""
    subprocess.run([sys.executable, "app.py", "compile"], cwd=ROOT, check=True, capture_output=True)
    return [path for folder in folders() for path in folder.glob("*.nbc")]


def copy_project(folder):
    """What a server needs, with no kernels."""
    for name in ("analytics", "components", "assets"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("kernels"))
    for name in ("app.py", "gunicorn.conf.py"):
        shutil.copy(ROOT / name, folder)
    return folder


def lend_kernels(tree):
    folder = tree / IN_THE_TREE.relative_to(ROOT)
    folder.mkdir(parents=True, exist_ok=True)
    for path in _built_kernels():
        shutil.copy(path, folder)
    return folder


def apart(home):
    """An environment in which nothing of the checkout or the user's caches can be found."""
    home.mkdir(exist_ok=True)
    return {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        "PYTHONPATH": "",
        "NUMBA_CACHE_DIR": "",
        **dict.fromkeys(("HOME", "XDG_CACHE_HOME", "TMPDIR"), str(home)),
    }
