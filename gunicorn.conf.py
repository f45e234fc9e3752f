"""What the Procfile's gunicorn reads from this folder."""

import os
import sys
import threading

sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))

from components.hosting.logs import hide_keys_from_logs
from components.hosting.resources import connection_limit, share_one_heap, worker_count

workers = worker_count()
# Threads let a quick request pass one that is waiting on an upload, a pull or the database.
worker_class = "gthread"
threads = 8
worker_connections = connection_limit(1000)
# Workers are forked warm, so they share memory and a killed one is replaced at once.
preload_app = True
# Longer than a router's idle time (90 s on Heroku), or it would reuse a closed connection.
keepalive = 130
# These would be written to folders that hosts often make read-only.
control_socket_disable = True
worker_tmp_dir = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None

# The workers already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
share_one_heap()
hide_keys_from_logs()


def when_ready(arbiter):
    """Runs once the port is bound, which hosts want soon, and before any worker is forked."""
    from components.commands.compiler import WarmUp

    arbiter.app.warm_up = WarmUp()
    arbiter.app.warm_up.begin()


def post_worker_init(worker):
    threading.Thread(target=worker.app.warm_up.finish, daemon=True).start()
