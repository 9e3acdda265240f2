import re
from datetime import datetime
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

from app.model.base import Part


def check_username(username: str) -> str:
    username = username.strip().lower()
    if not re.fullmatch(r"\w[\w.@+-]{0,63}", username):
        raise ValueError("A username is up to 64 letters, digits and . @ + - _, with no spaces")
    return username


Username = Annotated[str, StringConstraints(max_length=200), AfterValidator(check_username)]
Label = Annotated[str, StringConstraints(strip_whitespace=True, max_length=200, pattern=r"^[^\x00]*$")]
RequiredLabel = Annotated[Label, StringConstraints(min_length=1)]
Secret = Annotated[str, StringConstraints(max_length=1000)]
NewPassword = Annotated[str, StringConstraints(min_length=10, max_length=1000)]


class Stored(BaseModel):
    """An answer that is read off a row."""

    model_config = ConfigDict(from_attributes=True)


class Account(Stored):
    username: str
    name: str
    admin: bool
    disabled: bool
    has_password: bool


class SignIn(Part):
    username: Label
    password: Secret


class ProfileUpdate(Part):
    name: RequiredLabel


class PasswordChange(Part):
    current: Secret | None = Field(default=None, description="Not needed while the account has no password")
    password: NewPassword


class UserUpdate(Part):
    admin: bool | None = None
    disabled: bool | None = None


class TokenRequest(Part):
    name: RequiredLabel


class Token(Stored):
    id: str
    name: str
    created_at: datetime
    last_used_at: datetime | None


class NewToken(Token):
    token: str = Field(description="Shown only this once")


class InvitationRequest(Part):
    note: Label = Field(default="", description="Whom it is for")
    admin: bool = False


class Invitation(Stored):
    id: str
    note: str
    admin: bool
    created_at: datetime
    expires_at: datetime


class NewInvitation(Invitation):
    url: str = Field(description="Shown only this once")


class InvitationAcceptance(Part):
    key: Secret
    username: Username
    name: Label = ""
    password: NewPassword


class PasswordReset(BaseModel):
    url: str
    expires_at: datetime


class PasswordResetAcceptance(Part):
    key: Secret
    password: NewPassword
