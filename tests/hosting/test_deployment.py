"""The files that hosts read: checked against each other, and replayed with no container engine."""

import json
import os
import re
import shlex
import shutil
import subprocess
from importlib.metadata import version

import pytest
import yaml
from dockerfile_parse import DockerfileParser
from packaging.requirements import Requirement

from tests.hosting.clients import ask, series_file, upload, view
from tests.hosting.trees import apart, lend_kernels
from tests.support.servers import free_port, running
from tests.support.shared import ROOT

COMMAND = (ROOT / "Procfile").read_text().removeprefix("web:").strip()
# Root may write anywhere until it gives up that right.
OBEYING_MODES = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []


def steps(*instructions):
    parsed = DockerfileParser(str(ROOT)).structure
    return [(s["instruction"], s["value"]) for s in parsed if s["instruction"] in instructions]


def last(instruction):
    return steps(instruction)[-1][1]


def test_the_dockerfile_keeps_the_usual_rules():
    parser = DockerfileParser(str(ROOT))
    known = {"COMMENT", "FROM", "WORKDIR", "COPY", "RUN", "USER", "VOLUME", "ENV", "EXPOSE"}
    assert {step["instruction"] for step in parser.structure} <= known | {"HEALTHCHECK", "CMD"}
    assert re.fullmatch(r"python:3\.1[1-9]-slim", parser.baseimage)
    assert int(last("USER")) > 0
    assert f"--uid {last('USER')} " in last("RUN")
    assert parser.envs == {"FRACBREAK_DATA_DIR": last("VOLUME"), "PORT": last("EXPOSE")}
    # `exec` lets the host's signal to stop reach gunicorn.
    assert json.loads(last("CMD")) == ["sh", "-c", f"exec {COMMAND}"]


def test_render_and_heroku_build_that_image_and_keep_links_in_postgresql():
    render, heroku = (yaml.safe_load((ROOT / n).read_text()) for n in ("render.yaml", "heroku.yml"))
    manifest = json.loads((ROOT / "app.json").read_text())
    (service,), (database,) = render["services"], render["databases"]
    settings = {setting.pop("key"): setting for setting in service["envVars"]}
    link = {"name": database["name"], "property": "connectionString"}
    assert settings["DATABASE_URL"] == {"fromDatabase": link}
    assert (service["runtime"], service["healthCheckPath"]) == ("docker", "/healthz")
    assert heroku == {"build": {"docker": {"web": "Dockerfile"}}, "run": {"web": COMMAND}}
    assert manifest["stack"] == "container"
    assert manifest["addons"][0]["plan"].startswith("heroku-postgresql:")
    documented = re.findall(r"^\| `(\w+)` \|", (ROOT / "docs/hosting.md").read_text(), re.MULTILINE)
    for given in (settings, manifest["env"]):
        assert given["FRACBREAK_PROXIES"]["value"] == "1"
        assert set(given) <= set(documented)


def require_installed(requirements):
    for line in requirements.read_text().splitlines():
        if line and not line.startswith("#"):
            wanted = Requirement(line.partition(" #")[0])
            if not wanted.marker or wanted.marker.evaluate():
                assert version(wanted.name) in wanted.specifier


def build(folder, env):
    """The Dockerfile's steps, but for two that would change this machine."""
    ignored = [line.removeprefix("**/") for line in (ROOT / ".dockerignore").read_text().split()]
    for instruction, value in steps("COPY", "RUN"):
        *sources, target = shlex.split(value)
        if instruction == "COPY":
            for source in sources:
                if (ROOT / source).is_dir():
                    without = shutil.ignore_patterns(*ignored)
                    shutil.copytree(ROOT / source, folder / target, ignore=without)
                else:
                    shutil.copy(ROOT / source, folder / target)
        elif value.startswith("pip install"):
            require_installed(folder / target)
        elif not value.startswith("useradd"):
            lend_kernels(folder)
            subprocess.run(value, shell=True, cwd=folder, env=os.environ | env, check=True)


@pytest.fixture
def image(tmp_path):
    """The built tree at another path, read-only, and with its files' times reset."""
    (tmp_path / "build").mkdir()
    build(tmp_path / "build", apart(tmp_path / "builder"))
    moved = (tmp_path / "build").rename(tmp_path / "app")
    paths = [moved, *moved.rglob("*")]
    for path in paths:
        os.utime(path, (1e9, 1e9))
        path.chmod(0o555)
    assert subprocess.run([*OBEYING_MODES, "touch", moved / "x"], capture_output=True).returncode
    yield moved
    for path in paths:
        path.chmod(0o755)


def test_the_image_compiles_nothing_on_another_processor_and_logs_no_key(
    image, tmp_path, postgres_address
):
    port, home = free_port(), tmp_path / "home"
    env = apart(home) | {
        "PORT": str(port),
        "DATABASE_URL": postgres_address,
        "NUMBA_CPU_NAME": "generic",
        # A platform may turn the access log on, in a format of its own.
        "GUNICORN_CMD_ARGS": "--access-logfile - --access-logformat '%(r)s %(q)s %(f)s'",
    }
    command = [*OBEYING_MODES, *json.loads(last("CMD"))]
    with running(command, port, env, cwd=image, until=None) as server:
        check = json.loads(last("HEALTHCHECK").removeprefix("CMD"))
        subprocess.run(check, env=os.environ | env, check=True)
        key = upload(server.url, series_file(1), "private.csv")
        link = f"{server.url}/estimate?data=stored%3A{key}"
        assert ask(link, headers={"Referer": link})[0] == 200
        assert "private.csv" in view(server.url, f"data=stored:{key}")
        log = server.log.read_text()
    assert "Compiling" not in log
    assert not list(home.rglob("*.nbc"))
    assert "GET /estimate HTTP/1.1" in log
    assert key not in log
