"""What the Procfile's gunicorn reads from this folder."""

import os

workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
# Threads let a quick request pass one that is waiting on an upload, a pull or the database.
worker_class = "gthread"
threads = 8
# Workers are forked warm, so they share memory and a killed one is replaced at once.
preload_app = True
# Longer than the idle time of common load balancers, which otherwise reuse a closed connection.
keepalive = 75
# It would be written to the home folder, which hosts often make read-only.
control_socket_disable = True

# The workers already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def when_ready(_arbiter: object) -> None:
    """Runs once the port is bound, which hosts want soon, and before any worker is forked."""
    from components.live.warm_up import compile_kernels, import_slow_packages

    compile_kernels()
    import_slow_packages()
