"""`fracbreak compile`, and a server's way of having the kernels compiled while it serves.

The compiler is a process of its own: there it can aim at any processor of the family, it does
not hold the server's interpreter, and its memory goes back to the system when it ends.
"""

import argparse
import atexit
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from analytics.core.kernel_cache import (
    NotCompiledYet,
    compiling_elsewhere,
    folders,
    portable_processor,
)
from components.live.warm_up import compile_kernels, import_slow_packages

# Long enough for the first page to be served before the imports compete with it.
_IMPORT_DELAY_SECONDS = 2


class WarmUp:
    """From the moment that one is made until `finish` is done, this process compiles nothing."""

    def __init__(self) -> None:
        self._compiler: subprocess.Popen[bytes] | None = None
        compiling_elsewhere.set()

    def begin(self) -> None:
        """Load the kernels, or else start the compiler. It is safe to fork afterwards."""
        try:
            compile_kernels()
        except NotCompiledYet:
            print("Compiling fracbreak's kernels, which takes a minute or two, once.", flush=True)
            if _writable_folder() is None:
                os.environ["NUMBA_CACHE_DIR"] = _folder_for_this_run()
            self._compiler = _start_compiler()
        else:
            compiling_elsewhere.clear()

    def finish(self) -> None:
        """For a thread of each process that serves."""
        if self._compiler and self._compiler.stdout:
            # A forked worker is not its parent, but sees its output close.
            while os.read(self._compiler.stdout.fileno(), 1024):
                pass
            self._compiler.poll()
            compiling_elsewhere.clear()
            compile_kernels()  # If the compiler failed, its work is done here after all.
        time.sleep(_IMPORT_DELAY_SECONDS)
        import_slow_packages()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Compile the numerical kernels now, so that no start has to."


def run(_: argparse.Namespace) -> int:
    if (folder := _writable_folder()) is None:
        print("No folder can hold the kernels. Name one in NUMBA_CACHE_DIR.", file=sys.stderr)
        return 1
    with _start_compiler() as compiler:
        if compiler.wait() == 0:
            print(f"The kernels are compiled, in {folder}.")
    return compiler.returncode


def _start_compiler() -> "subprocess.Popen[bytes]":
    portable = {"NUMBA_CPU_NAME": portable_processor(), "NUMBA_CPU_FEATURES": ""}
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        env={**os.environ, **portable, "PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    )


def _writable_folder() -> Path | None:
    for folder in folders():
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Not tempfile, which on Windows tries for ever in a folder that it may not write.
            (probe := folder / f"probe-{os.getpid()}").touch()
            probe.unlink()
        except OSError:
            continue
        return folder
    return None


def _folder_for_this_run() -> str:
    folder, owner = tempfile.mkdtemp(prefix="fracbreak-kernels-"), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == owner:  # and not a worker that was forked from it
            shutil.rmtree(folder, ignore_errors=True)

    return folder


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    try:
        # On Windows, a thread that waits on standard input would hang the loading of libraries.
        if sys.platform != "win32":
            threading.Thread(target=_end_with_parent, daemon=True).start()
        sys.stdout = sys.stderr  # The pipe only signals the end, and nobody may be reading it.
        compile_kernels()
    except KeyboardInterrupt:
        sys.exit(130)
