"""What a worker remembers between requests, and how many megabytes each kind may take."""

from analytics.core.cache import ByteCache

# Short, so that a file deleted from the store soon stops being served.
_LIFETIME_SECONDS = 300.0

FILES = ByteCache(24, _LIFETIME_SECONDS)
SERIES = ByteCache(8, _LIFETIME_SECONDS)
# One view of the longest series needs over 100 MB, and would be computed afresh at every step.
RESULTS = ByteCache(24, _LIFETIME_SECONDS, large_megabytes=150)
BLOCKS = ByteCache(16, _LIFETIME_SECONDS)
