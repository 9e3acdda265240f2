"""What a person sees when a page cannot be shown."""

from http.client import responses

from fastapi import Request, Response

from app.pages.rendering import render

_BY_STATUS = {
    403: ("You cannot open this page", "An owner or an administrator can give you access."),
    404: ("There is nothing here", "Check the address, or ask whoever sent it to share it again."),
    429: ("Too many requests", "Wait a minute, then try again."),
    503: ("Treefall is not available just now", "Saved work is safe. Try again in a moment."),
}
_BAD_REQUEST = ("This address does not work", "Check that it was copied whole.")
_FAULT = ("Something went wrong", "Saved work is safe. If it happens again, the server's log has the details.")
_USED_WELCOME = (
    "This sign-in link no longer works",
    "For a new one, start Treefall again. Or run “treefall reset-password --user owner” to choose a password.",
)


def error_page(request: Request, status: int, message: str) -> Response:
    title, advice = _BY_STATUS.get(status, _FAULT if status >= 500 else _BAD_REQUEST)
    if status == 404 and request.url.path.startswith("/welcome/"):
        title, advice = _USED_WELCOME
    if message == responses.get(status):  # "Not Found" adds nothing to the title
        message = ""
    return render(request, "error.html", status=status, code=status, title=title, message=message, advice=advice)
