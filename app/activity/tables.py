from datetime import datetime

from sqlalchemy.orm import Mapped, mapped_column

from app.database import Table, new_id, now, of_model


class ActivityRow(Table):
    """It holds names as they were, since people and models can be renamed."""

    __tablename__ = "activity"

    id: Mapped[str] = mapped_column(primary_key=True, default=new_id)
    model_id: Mapped[str | None] = mapped_column(of_model(), index=True, doc="None in the administrators' record")
    created_at: Mapped[datetime] = mapped_column(default=now)
    username: Mapped[str | None] = mapped_column(doc="None for a command run on the server's machine")
    name: Mapped[str | None]
    action: Mapped[str]
    summary: Mapped[str]
    revision: Mapped[int | None]
