"""The caches of parsed models and of opened cut sets stay within their bounds."""

from types import SimpleNamespace

import pytest

from app.analysis.families.archive import Archive
from app.jobs import archives
from app.library import cache
from app.model.validation import parse_model
from tests.calls import event


def model_of(events):
    return parse_model({"name": "Model", "events": {f"e{number}": event(f"E{number}") for number in range(events)}})


@pytest.fixture
def models(monkeypatch):
    """It has room for three models of 200 events."""
    monkeypatch.setattr(cache, "_ELEMENTS_KEPT", 900)
    return cache.ModelCache()


def kept(models, keys):
    return "".join(key for key in keys if models.nearest(key, 1))


def test_the_model_that_was_used_longest_ago_goes_first(models):
    for key in "abc":
        models.keep(key, 1, model_of(200))
    models.nearest("a", 1)
    models.keep("d", 1, model_of(200))
    assert kept(models, "abcd") == "acd"


def test_a_model_larger_than_the_cache_is_kept_alone(models):
    models.keep("a", 1, model_of(1))
    models.keep("b", 1, model_of(1000))
    assert kept(models, "ab") == "b"


def test_the_four_latest_revisions_are_kept(models):
    for revision in (2, 4, 6, 8, 10):
        models.keep("a", revision, model_of(200))
    assert (models.nearest("a", 3), models.nearest("a", 5)[0], models.nearest("a", 99)[0]) == (None, 4, 10)


@pytest.mark.parametrize(("megabytes", "room"), [(0, 8), (20, 3), (70, 1)])
def test_open_archives_are_bounded_in_number_and_in_bytes(monkeypatch, megabytes, room):
    monkeypatch.setattr(Archive, "__init__", lambda self, data: None)
    data = bytes(megabytes << 20)
    jobs = [SimpleNamespace(id=f"{megabytes}-{number}", status="done", archive=data) for number in range(room + 1)]
    opened = [archives.open_archive(job) for job in jobs]
    assert all(archives.open_archive(job) is archive for job, archive in zip(jobs[1:], opened[1:], strict=True))
    assert archives.open_archive(jobs[0]) is not opened[0]
