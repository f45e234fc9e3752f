"""Series from FRED and Yahoo Finance."""

from analytics.data.pulls.failures import PullError
from analytics.data.pulls.series import PROVIDERS, Snapshot, pull, snapshot

__all__ = ["PROVIDERS", "PullError", "Snapshot", "pull", "snapshot"]
