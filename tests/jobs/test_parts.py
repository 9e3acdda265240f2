"""An overview that is divided into jobs. The tests take the workers' steps, so that each can be made to fail."""

import json
from datetime import timedelta

import pytest
import sqlalchemy as sa

from app.accounts.service import get_user
from app.analysis.options import Options
from app.analysis.questions.overview import plan
from app.analysis.run import analyze
from app.database import now
from app.jobs import child, leases, parts, service
from app.jobs.queue import JobQueue
from app.jobs.schemas import AnalysisRequest
from app.jobs.tables import Job
from app.library.access import Access
from app.library.store import create_model
from app.library.tables import ModelRow
from app.settings import Settings
from tests.analysis.building import document, full_tree, with_trees
from tests.calls import analyse, ok, store

SETTINGS = Settings()


def plant(gates=2):
    logic = {"X": "+ A B", "Y": "* B C"} | {f"G{n}": f"+ A G{n - 1}" if n else "+ C" for n in range(gates)}
    trees = {name: full_tree(["X", "Y", f"G{gates - 1}"], {"frequency": 1.0 + n}, name) for n, name in enumerate("TUV")}
    return with_trees(document(logic, {"A": 0.1, "B": 0.2, "C": 0.3}), **trees)


def expected(model):
    return analyze(model, Options(kind="overview")).result.model_dump(mode="json", exclude={"seconds"})


class NoPipe:
    def send(self, _progress):
        pass


class Divided:
    def __init__(self, installation):
        self.call, self.queue = installation.database.call, JobQueue(installation.database)
        installation.secret("ada")
        self.id = self.call(self._submit)
        lease, work = self.claim()
        self.call(parts.divide, lease, child._attempt(work, NoPipe()), self.queue)

    def _submit(self, db):
        user = get_user(db, "ada")
        access = Access(create_model(db, user, plant(), ""), "owner", user)
        return service.queue_job(db, access, AnalysisRequest(kind="overview"), self.queue, 1).id

    def claim(self):
        return (job_id := self.queue.take()) and self.call(leases.claim, job_id, SETTINGS)

    def finish(self, lease, work):
        self.call(leases.finish, lease, child._attempt(work, NoPipe()))
        self.call(parts.settle)

    def finish_the_rest(self):
        while claimed := self.claim():
            self.finish(*claimed)

    def lose_running_parts(self):
        running = sa.update(Job).where(Job.whole_id == self.id, Job.status == "running")
        self.call(lambda db: db.execute(running.values(due_at=now() - timedelta(seconds=1))))
        self.call(leases.sweep, self.queue, SETTINGS)
        self.call(parts.settle)

    def state(self):
        def read(db):
            job = db.get(Job, self.id)
            result = json.loads(service.encoded_result(job))
            return job.status, job.progress, result and {key: result[key] for key in result.keys() - {"seconds"}}

        return self.call(read)

    def rows(self):
        return self.call(lambda db: db.scalar(sa.select(sa.func.count(Job.id))))


@pytest.fixture
def divided(fresh, monkeypatch):
    monkeypatch.setattr(plan, "LEAST_WORK", 20)
    made = Divided(fresh)
    yield made
    made.queue.close()


def test_a_lost_part_is_tried_again_and_there_is_no_result_until_then(divided):
    count = divided.rows() - 1
    divided.claim()
    divided.finish_the_rest()
    assert count > 3
    assert divided.state() == ("running", pytest.approx(1 - 1 / count), None)
    divided.lose_running_parts()
    divided.finish_the_rest()
    assert divided.state() == ("done", 1, expected(plant()))
    assert divided.rows() == 1


def test_a_part_that_is_lost_for_good_leaves_its_totals_without_a_value(divided):
    claimed = list(iter(divided.claim, None))
    for each in claimed[:-1]:
        divided.finish(*each)
    for _ in range(leases.MAX_ATTEMPTS):
        divided.lose_running_parts()
        divided.claim()
    status, _, result = divided.state()
    harm = next(row for row in result["end_states"] if row["name"] == "Harm")
    assert (status, result["whole"], harm["value"]) == ("done", False, None)
    assert "interrupted 3 times" in harm["reason"]


def test_cancelling_stops_every_part(divided):
    lease, _ = divided.claim()

    def cancel(db):
        job = db.get(Job, divided.id)
        row = db.get(ModelRow, job.model_id)
        assert db.scalars(service.jobs_of(row, None, None)).all() == [job]
        service.cancel(db, job, Access(row, "owner", job.author))

    divided.call(cancel)
    assert not divided.call(leases.renew, lease, child.Progress(0, ""), SETTINGS)
    assert (divided.state()[0], divided.rows()) == ("cancelled", 1)


def test_a_server_gives_what_one_process_does(api):
    model = plant(gates=600)
    assert len(plan.make_plan(model, [], list(model.event_trees), {}).parts) > 1
    path = store(api)
    result = analyse(api, path, kind="overview", document=model.to_json())["result"]
    assert result.pop("seconds") > 0
    assert result == expected(model)
    assert len(ok(api.get(f"{path}/analyses"))["items"]) == 1
