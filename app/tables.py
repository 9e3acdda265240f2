"""Every table. A new module of tables must be imported here, or backups would leave it out."""

from app.accounts import tables as accounts
from app.activity import tables as activity
from app.database import Table
from app.jobs import tables as jobs
from app.library import tables as library
from app.reviews import tables as reviews

MODULES = (accounts, activity, jobs, library, reviews)
METADATA = Table.metadata
