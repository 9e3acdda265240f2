import json
import random

import sqlalchemy as sa

from app.accounts.service import get_user
from app.library import store
from app.library.access import Access
from app.library.cache import ModelCache
from app.library.editing import save_edit
from app.library.packing import encode_model
from app.library.schemas import Edit
from app.library.tables import ModelRow, Snapshot
from app.model.validation import parse_model
from tests.calls import change, event, gate, motor


def create(database, document):
    return database.call(lambda db: store.create_model(db, get_user(db, "ada"), parse_model(document), "Created")).id


def save(db, model_id, *changes):
    row = db.get(ModelRow, model_id)
    edit = Edit(
        id=f"{random.getrandbits(128):x}", revision=row.revision, client="c" * 32, label="Edit", changes=changes
    )
    return save_edit(db, Access(row, "owner", get_user(db, "ada")), edit)


def size_of(database):
    with database.engine.connect() as connection:
        if database.is_sqlite:
            return connection.scalar(sa.text("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"))
        return connection.scalar(sa.text("SELECT pg_database_size(current_database())"))


def test_a_thousand_edits_to_a_large_model_take_under_5_mb(fresh):
    chance = random.Random(1)
    events = {f"e{n}": event(f"E{n}", chance.random(), description=chance.randbytes(30).hex()) for n in range(4000)}
    gates = {f"g{n}": gate(f"G{n}", "or", *(f"e{4 * n + k}" for k in range(4))) for n in range(1000)}
    model_id = create(fresh.database, {"name": "Large", "gates": gates, "events": events})
    before = size_of(fresh.database)
    for key in chance.sample(sorted(events), 1000):
        after = {**events[key], "description": chance.randbytes(30).hex()}
        fresh.database.call(save, model_id, change("events", key, events[key], after))
    assert 0 < size_of(fresh.database) - before < 5_000_000


def test_every_revision_reads_back_across_snapshots_with_nothing_cached(fresh, monkeypatch):
    chance, document = random.Random(2), motor()
    model_id, states = create(fresh.database, document), [json.dumps(document)]
    for number in range(250):
        key, hours = f"x{chance.randrange(6)}", chance.choice([{}, {"mission_time": number}])
        changes = [
            change("events", key, document["events"].get(key), chance.choice([None, event(f"X{number}")])),
            change("model", "model", {name: document.pop(name) for name in {"mission_time"} & set(document)}, hours),
        ]
        fresh.database.call(save, model_id, *changes)
        document["events"] = {
            name: one for name, one in {**document["events"], key: changes[0]["after"]}.items() if one
        }
        document |= hours
        states.append(json.dumps(document))
    with fresh.database.sessions() as db:
        assert 2 <= db.scalar(sa.select(sa.func.count()).select_from(Snapshot)) <= 4
        for revision, state in enumerate(states, 1):
            if revision % 3:
                monkeypatch.setattr(store, "cache", ModelCache())
            model = store.load_model(db, db.get(ModelRow, model_id), revision)
            assert json.loads(encode_model(model)) == model.to_json() == json.loads(state)


def test_an_edit_that_is_rolled_back_never_reaches_the_cache(fresh):
    model_id = create(fresh.database, motor())
    with fresh.database.sessions() as db:
        save(db, model_id, change("events", "lost", None, event("Lost")))
    assert store.cache.nearest(model_id, 2)[0] == 1
