"""Series from FRED and Yahoo Finance."""

from analytics.data.pulls.failures import PullError
from analytics.data.pulls.series import PROVIDERS, pull, snapshot
from analytics.data.pulls.snapshots import Snapshot

__all__ = ["PROVIDERS", "PullError", "Snapshot", "pull", "snapshot"]
