"""`treefall review`, `decide`, `reviews` and `activity`: a stored model's approval, from a script."""

import json
from typing import Annotated, Any, Literal

import typer
from typer import Argument, Option

from app.commands.remote import LOCAL, Revision, Token, Url

ModelId = Annotated[str, Argument(metavar="ID")]
AsJson = Annotated[bool, Option("--json", help="Print JSON")]


def review(
    model: ModelId,
    reviewers: Annotated[list[str], Argument(metavar="USER...", help="The last signs the report as its approver")],
    token: Token,
    url: Url = LOCAL,
    revision: Revision = None,
    name: Annotated[str, Option(help="Also name the revision as a version")] = "",
    message: Annotated[str, Option(help="For the reviewers")] = "",
) -> None:
    """Ask members to review a revision, and print the review's id."""
    from app.client import Client

    with Client(url, token) as client:
        typer.echo(client.request_review(model, reviewers, revision, name=name, message=message)["id"])


def decide(
    model: ModelId,
    review: Annotated[str, Argument(metavar="REVIEW")],
    decision: Annotated[Literal["approve", "request-changes"], Argument()],
    token: Token,
    url: Url = LOCAL,
    comment: str = "",
) -> None:
    """Approve a revision or ask for changes, and print the review's status."""
    from app.client import Client

    with Client(url, token) as client:
        typer.echo(client.decide(model, review, decision, comment)["status"])


def reviews(model: ModelId, token: Token, url: Url = LOCAL, as_json: AsJson = False) -> None:
    """List a model's reviews: id, revision, status, SHA-256 and name."""
    from app.client import Client

    with Client(url, token) as client:
        _print(list(client.reviews(model)), ("id", "revision", "status", "fingerprint", "version"), as_json)


def activity(model: ModelId, token: Token, url: Url = LOCAL, as_json: AsJson = False) -> None:
    """List who shared, named, reviewed or deleted what."""
    from app.client import Client

    with Client(url, token) as client:
        _print(list(client.activity(model)), ("created_at", "author", "summary"), as_json)


def _print(rows: list[dict[str, Any]], columns: tuple[str, ...], as_json: bool) -> None:
    if as_json:
        typer.echo(json.dumps(rows))
        return
    for row in rows:
        typer.echo("\t".join(_cell(row[column]) for column in columns))


def _cell(value: Any) -> str:
    """Other people's text must not reach the terminal as control characters."""
    text = str(value["username"] if isinstance(value, dict) else value or "")
    return "".join(letter if letter.isprintable() else " " for letter in text)
