"""Settings, from `TREEFALL_*` variables and the command line. docs/settings.md lists them."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import platformdirs
import psutil
from pydantic import Field, SecretStr, ValidationError, ValidationInfo, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from app.errors import InvalidInputError

MEGABYTE = 2**20
_CGROUPS, _OWN_CGROUP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
_SECURE_URL = re.compile(r"(https://[^/\s]+|http://(localhost|127\.0\.0\.1|\[::1\])(:\d+)?)(/\S*)?")


def _machine_memory_mb() -> int:
    """The host's, or less if a container or a systemd unit limits this process."""
    limits = [psutil.virtual_memory().total]
    with suppress(OSError):
        group = Path(_OWN_CGROUP.read_text().strip().rpartition(":/")[2])
        files = [_CGROUPS / folder / "memory.max" for folder in (group, *group.parents)]
        files.append(_CGROUPS / "memory" / "memory.limit_in_bytes")  # the older kind of cgroup
        written = [file.read_text().strip() for file in files if file.is_file()]
        limits += [int(limit) for limit in written if limit.isdecimal()]
    return min(limits) // MEGABYTE


def _default_job_memory(settings: dict[str, Any]) -> int:
    """All the slots together leave a quarter of the memory for everything else."""
    share = min(1 / 2, 3 / 4 / max(1, settings.get("job_slots", 1)))
    return max(1, min(8192, int(_machine_memory_mb() * share)))


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="TREEFALL_", env_ignore_empty=True)

    data: Path = Field(default_factory=lambda: platformdirs.user_data_path("treefall", appauthor=False))
    database_url: str | None = Field(default=None, repr=False)
    host: str = "127.0.0.1"
    port: int = Field(default=8420, ge=0, le=65535)
    public_url: str | None = Field(default=None, pattern=r"^https?://[^/\s]+/?$")
    allowed_hosts: Annotated[list[str], NoDecode] = []
    trusted_proxies: str = "127.0.0.1"
    session_days: float = Field(default=30, gt=0, le=3650)
    oidc_issuer: str | None = None
    oidc_client_id: str | None = Field(default=None, validate_default=True)
    oidc_client_secret: SecretStr | None = None
    oidc_name: str = "single sign-on"
    oidc_new_accounts: bool = True
    max_request_mb: int = Field(default=64, ge=1)
    job_slots: int = Field(default=2, ge=0, le=256)
    jobs_per_user: int = Field(default=100, ge=1)
    job_seconds: float = Field(default=3600, gt=0)
    job_memory_mb: int = Field(default_factory=_default_job_memory, ge=1)
    job_lease_seconds: float = Field(default=15, ge=2, le=3600)
    job_queue_seconds: float = Field(default=6 * 3600, gt=0, le=10**8)

    @field_validator("allowed_hosts", mode="before")
    @classmethod
    def _split_at_commas(cls, value: Any) -> Any:
        return value.lower().replace(",", " ").split() if isinstance(value, str) else value

    @field_validator("oidc_issuer")
    @classmethod
    def _is_secure(cls, issuer: str | None) -> str | None:
        if issuer is not None and not _SECURE_URL.fullmatch(issuer):
            raise ValueError("it must start with https://, unless the provider is on this machine")
        return issuer

    @field_validator("oidc_client_id")
    @classmethod
    def _comes_with_the_issuer(cls, client_id: str | None, info: ValidationInfo) -> str | None:
        if bool(client_id) != bool(info.data.get("oidc_issuer")):
            raise ValueError("single sign-on needs both this and TREEFALL_OIDC_ISSUER")
        return client_id


def load_settings(**options: Any) -> Settings:
    """The environment's settings, overridden by the options that were given."""
    try:
        return Settings(**{name: value for name, value in options.items() if value is not None})
    except ValidationError as error:
        first = error.errors()[0]
        raise InvalidInputError(f"The setting TREEFALL_{str(first['loc'][0]).upper()}: {first['msg']}.") from None
