from fastapi import APIRouter

from app.accounts.callers import Admin, ApiRoute, SignedIn
from app.activity import record
from app.activity.record import Activity
from app.database import Db
from app.library import tasks
from app.library.access import AsViewer
from app.library.schemas import Task
from app.web.paging import Page, Paging

router = APIRouter(tags=["Activity"], route_class=ApiRoute)


@router.get("/models/{model_id}/activity")
def list_activity(db: Db, access: AsViewer, window: Paging) -> Page[Activity]:
    """Who shared, named, reviewed or deleted what, the newest first."""
    return window.read(db, record.entries_of(access.model.id), record.describe)


@router.get("/activity")
def list_administration_activity(db: Db, _admin: Admin, window: Paging) -> Page[Activity]:
    """Password resets, hand-overs, changes to accounts, and models deleted for good. It names no model."""
    return window.read(db, record.entries_of(None), record.describe)


@router.get("/tasks")
def list_tasks(db: Db, user: SignedIn, window: Paging) -> Page[Task]:
    """The caller's things to do, the newest first."""
    return window.read(db, tasks.tasks_of(user), tasks.describe)


@router.delete("/tasks/{task_id}", status_code=204)
def dismiss_task(db: Db, user: SignedIn, task_id: str) -> None:
    tasks.dismiss(db, user, task_id)
