"""How much a file may hold."""

MAX_FILE_BYTES = 25 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_ROWS = 1_000_000

LIMITS_TEXT = "Up to 25 MB a file, 200 MB unpacked and 1,000,000 rows."
