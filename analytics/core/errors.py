"""The error for anything that a user can get wrong."""


class InputError(ValueError):
    """Names the cause, the numbers and the cure.

    `field` is the argument at fault, so that a page can put the message beside its control.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
