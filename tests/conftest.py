import os

import pytest
from hypothesis import settings

# Tests run side by side, where threaded linear algebra only fights over the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _private_data_folder(tmp_path_factory):
    """Keep every test away from the developer's own store and keys."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FRACBREAK_DATA_DIR", str(tmp_path_factory.mktemp("data")))
        patch.delenv("DATABASE_URL", raising=False)
        patch.delenv("FRED_API_KEY", raising=False)
        yield
