import subprocess
import sys

from tests.support.shared import ROOT

# In a process of its own, where no other test has compiled anything.
_SCRIPT = """
from analytics.core.arrays import _KERNELS
from app import server
from components.live.warm_up import compile_kernels
from tests.support.client import Tab

def compiled():
    return {(kernel.__name__, str(types)) for kernel in _KERNELS for types in kernel.signatures}

compile_kernels()
before = compiled()
assert before
client = server.test_client()
quick = "data=example:nile_flow&bootstrap=39&replications=50&power_replications=10&precision=0.1"
for page, query in VIEWS:
    Tab(lambda body: client.post("/api/view", json=body).json, page).finish(f"{quick}&{query}")
assert compiled() == before, compiled() - before
"""
_VIEWS = [
    ("", ""),
    ("", "test=parametric&d0=1&ma=1"),
    ("", "model=slope&n_breaks=4"),
    ("estimate", ""),
    ("unit-root", "model=both&dating=dynamic&ar=1&ma=1"),
    ("breaks", ""),
    ("forecast", "origins=1"),
    ("screen", ""),
    ("power", "n=128&innovations=arch"),
    ("learn", "lesson=4"),
]


def test_no_page_needs_a_kernel_that_the_warm_up_left_out():
    script = f"VIEWS = {_VIEWS!r}{_SCRIPT}"
    run = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
