"""What the Procfile's gunicorn reads from this folder."""

import os

workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
# Threads let a quick request pass one that is waiting on an upload, a pull or the database.
worker_class = "gthread"
threads = 8
# Longer than the idle time of common load balancers, which otherwise reuse a closed connection.
keepalive = 75
# A worker's first start may have kernels to compile.
timeout = 120
# It would be written to the home folder, which hosts often make read-only.
control_socket_disable = True

# The workers already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
