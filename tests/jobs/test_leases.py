from datetime import timedelta

import pytest
import sqlalchemy as sa

from app.accounts.service import get_user
from app.database import now
from app.jobs import leases
from app.jobs.child import Failure, Progress, Success
from app.jobs.queue import JobQueue
from app.jobs.schemas import AnalysisRequest
from app.jobs.service import queue_job
from app.jobs.tables import Job
from app.library.access import Access
from app.library.store import create_model
from app.model.validation import parse_model
from app.settings import Settings
from tests.calls import motor

SETTINGS = Settings(job_queue_seconds=600)


class Bench:
    def __init__(self, installation):
        self.installation, self.call = installation, installation.database.call
        self.queue = JobQueue(installation.database)

    def submit(self, username="ada"):
        self.installation.secret(username)

        def work(db):
            user = get_user(db, username)
            access = Access(create_model(db, user, parse_model(motor()), ""), "owner", user)
            return queue_job(db, access, AnalysisRequest(), self.queue, 10).id

        return self.call(work)

    def claim(self):
        return self.call(leases.claim, self.queue.take(), SETTINGS)[0]

    def sweep_after(self, seconds):
        self.call(lambda db: db.execute(sa.update(Job).values(due_at=now() - timedelta(seconds=seconds))))
        self.call(leases.sweep, self.queue, SETTINGS)

    def job(self, job_id):
        return self.call(lambda db: db.get(Job, job_id))


@pytest.fixture
def bench(fresh):
    made = Bench(fresh)
    yield made
    made.queue.close()


def test_a_worker_that_lost_its_lease_can_write_nothing(bench):
    job_id = bench.submit()
    stale = bench.claim()
    assert bench.call(leases.claim, job_id, SETTINGS) is None
    bench.sweep_after(1)
    held = bench.claim()
    assert not bench.call(leases.renew, stale, Progress(0.5, ""), SETTINGS)
    bench.call(leases.finish, stale, Failure("internal", "Late"))
    assert bench.job(job_id).status == "running"
    bench.call(leases.finish, held, Success(b"", b"", "TOP", 0.5))
    assert (bench.job(job_id).status, bench.job(job_id).value) == ("done", 0.5)


def test_a_job_fails_at_its_third_interruption_but_a_shutdown_is_not_one(bench):
    job_id = bench.submit()
    for _ in range(4):
        bench.call(lambda db, lease: leases.hand_back(db, lease, bench.queue, counts=False), bench.claim())
    for expected in ("queued", "queued", "failed"):
        bench.claim()
        bench.sweep_after(1)
        assert bench.job(job_id).status == expected
    assert bench.job(job_id).error["code"] == "interrupted"


def test_a_job_that_the_queue_lost_is_queued_again_once(bench):
    job_id = bench.submit()
    assert bench.queue.take() == job_id
    bench.sweep_after(10)
    bench.sweep_after(10)
    assert (bench.queue.take(), bench.queue.take()) == (job_id, None)


def test_a_job_that_no_worker_takes_fails_in_the_end(bench):
    job_id = bench.submit()
    bench.sweep_after(601)
    assert bench.job(job_id).error["code"] == "no-worker"


def test_one_users_backlog_does_not_hold_up_another(bench):
    hers, his = [bench.submit() for _ in range(3)], bench.submit("bob")
    assert [bench.queue.take() for _ in range(4)] == [hers[0], his, *hers[1:]]
