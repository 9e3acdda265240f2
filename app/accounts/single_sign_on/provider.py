"""The conversation with the provider: the authorization code flow with PKCE, by Authlib."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pydantic import BaseModel

from app.settings import Settings
from app.web.errors import ForbiddenError, UnavailableError

log = logging.getLogger(__name__)

_TIMEOUT_SECONDS = 10


class Attempt(BaseModel):
    """What a browser keeps while it is away at the provider."""

    state: str
    nonce: str
    code_verifier: str
    destination: str = "/"
    linking: str | None = None
    """Marks the session that asked for its account to be linked."""


class Claims(BaseModel):
    iss: str
    sub: str
    preferred_username: str | None = None
    email: str | None = None
    name: str | None = None


class Provider:
    def __init__(self, settings: Settings) -> None:
        from authlib.integrations.starlette_client import OAuth  # slow to load, and most servers never need it

        self.issuer = str(settings.oidc_issuer)
        secret = settings.oidc_client_secret
        self._client = OAuth().register(
            "provider",
            client_id=settings.oidc_client_id,
            client_secret=secret and secret.get_secret_value(),
            server_metadata_url=f"{self.issuer.rstrip('/')}/.well-known/openid-configuration",
            client_kwargs={
                "scope": "openid profile email",
                "code_challenge_method": "S256",
                "timeout": _TIMEOUT_SECONDS,
            },
        )

    async def begin(self, redirect_uri: str) -> tuple[str, Attempt]:
        """Where to send the browser, and what it must bring back."""
        with _explained():
            await self._discover()
            started = await self._client.create_authorization_url(redirect_uri)
        return started["url"], Attempt.model_validate(started)

    async def finish(self, redirect_uri: str, attempt: Attempt, code: str) -> Claims:
        """The claims of an ID token whose signature, issuer, audience, nonce and dates are all right."""
        expected = {
            "iss": {"essential": True, "values": [self.issuer]},
            "aud": {"essential": True, "values": [self._client.client_id]},
        }
        with _explained():
            await self._discover()
            token = await self._client.fetch_access_token(redirect_uri, code=code, code_verifier=attempt.code_verifier)
            return Claims.model_validate(await self._client.parse_id_token(token, attempt.nonce, expected))

    async def _discover(self) -> None:
        metadata: dict[str, Any] = await self._client.load_server_metadata()
        if metadata.get("issuer") != self.issuer:
            raise UnavailableError(
                f"The provider calls itself {metadata.get('issuer')}. Set TREEFALL_OIDC_ISSUER to that."
            )
        # A provider may offer unsigned tokens too, which Authlib would then accept.
        key = "id_token_signing_alg_values_supported"
        metadata[key] = [algorithm for algorithm in metadata.get(key, ()) if algorithm != "none"]


@contextmanager
def _explained() -> Iterator[None]:
    from authlib.common.errors import AuthlibBaseError
    from joserfc.errors import JoseError

    try:
        yield
    except UnavailableError:
        raise
    except (AuthlibBaseError, JoseError) as error:
        log.warning("A single sign-on was refused: %s", error)
        raise ForbiddenError(f"Single sign-on failed: {error.error}. Try again, or ask an administrator.") from None
    except Exception as error:  # Authlib passes on whatever its HTTP client and the JSON decoder raise
        log.warning("The provider of single sign-on did not answer as it should: %r", error)
        raise UnavailableError("The provider of single sign-on cannot be reached, or gave no proper answer.") from None
