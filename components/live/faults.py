"""What a user reads when one part of a page fails."""

from analytics.core.errors import InputError
from components.server import log_error

FAULT = (
    "This could not be computed because of a fault in fracbreak, which is in the server's log. "
    "Other settings may avoid it."
)


def explain(error: Exception) -> str:
    """An InputError speaks for itself. Anything else is our fault, and gets one log line."""
    if isinstance(error, InputError):
        return str(error)
    log_error(error)
    return FAULT
