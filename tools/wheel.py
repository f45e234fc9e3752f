"""Puts the checkout's top-level packages under the one name `fracbreak` as the wheel is built.

Installed as they are, `analytics`, `components` and `app` would collide with a user's own modules.
Only imports change, and no line moves, so a traceback's line numbers hold in the checkout.
"""

import ast
import re
import shutil
import tempfile
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PACKAGE = "fracbreak"
MOVED = ("analytics", "components", "app")


class OneNameHook(BuildHookInterface):  # type: ignore[type-arg]  # they differ by release
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._staging = tempfile.TemporaryDirectory()
        if version == "editable":  # That is the checkout itself, with its own names.
            scripts = self.metadata.core.scripts
            scripts[PACKAGE] = scripts[PACKAGE].removeprefix(f"{PACKAGE}.")
        else:
            lay_out(Path(self.root), Path(self._staging.name))
            build_data["force_include"][self._staging.name] = PACKAGE

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._staging.cleanup()


def lay_out(checkout: Path, package: Path) -> None:
    """Fill the folder `package` with the code as an installed copy holds it."""
    unwanted = shutil.ignore_patterns("__pycache__", ".*")
    for folder in ("analytics", "components"):
        shutil.copytree(checkout / folder, package / folder, ignore=unwanted)
    shutil.copy(checkout / "app.py", package)
    shutil.copy(checkout / f"{PACKAGE}.py", package / "_public.py")
    shutil.copy(checkout / "tools" / "installed_init.py", package / "__init__.py")
    (package / "py.typed").touch()

    sources = sorted(package.rglob("*.py"))
    dotted = (".".join(source.relative_to(package).with_suffix("").parts) for source in sources)
    modules = {name.removesuffix(".__init__") for name in dotted}
    for source in sources:
        source.write_bytes(moved(source.read_bytes(), modules, source.name))


def moved(source: bytes, modules: Collection[str], name: str = "the source") -> bytes:
    """The source with our modules named as they are inside the package."""
    lines = source.splitlines(keepends=True)
    # From the end, so that an insertion leaves the places of the others as they are.
    for row, column in sorted(_places(ast.parse(source), lines, modules, name), reverse=True):
        lines[row] = lines[row][:column] + f"{PACKAGE}.".encode() + lines[row][column:]
    return b"".join(lines)


def _places(
    tree: ast.AST, lines: list[bytes], modules: Collection[str], name: str
) -> Iterator[tuple[int, int]]:
    """Where a name of ours starts, in an import or as a string for `import_module`."""
    for node in ast.walk(tree):
        match node:
            case ast.ImportFrom(module=str(module), level=0) if _is_ours(module):
                yield _after(rb"from\s+", node, lines)
            case ast.Import(names=names) if any(_is_ours(each.name) for each in names):
                raise ValueError(f"{name}, line {node.lineno}: write this as 'from x import y'.")
            case ast.Constant(value=str(text)) if "." in text and text in modules:
                yield _after(rb"['\"]", node, lines)


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] in MOVED


def _after(lead: bytes, node: ast.stmt | ast.expr, lines: list[bytes]) -> tuple[int, int]:
    found = re.compile(lead).match(lines[node.lineno - 1], node.col_offset)
    assert found, f"line {node.lineno} does not start as its syntax tree says"
    return node.lineno - 1, found.end()
