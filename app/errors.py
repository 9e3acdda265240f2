"""The one family of errors. The command line prints them; the server maps them to HTTP in one place."""


class TreefallError(Exception):
    """Something the user can act on. The message names the place and the cause."""

    code = "error"

    def __init__(self, message: str, *, element: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.element = element  # the id of the element at fault, so that the editor can go to it


class InvalidInputError(TreefallError):
    """A file, document, edit or option that cannot be accepted."""

    code = "invalid"


class LimitError(TreefallError):
    """Input past a stated limit."""

    code = "too-large"


class AnalysisError(TreefallError):
    """A valid model that cannot be analysed as asked: it is unfinished, or too large for the method."""

    code = "analysis"
