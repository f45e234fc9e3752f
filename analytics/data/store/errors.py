"""How the store fails."""

from analytics.core.errors import InputError


class StoreError(InputError):
    """The store cannot do what was asked, through no fault of the data."""

    def __init__(self, message: str, field: str | None = "data") -> None:
        super().__init__(message, field)


class StoreFullError(StoreError):
    """A new file would take the store past its quota."""
