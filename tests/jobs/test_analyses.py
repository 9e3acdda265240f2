import csv
import io

import openpyxl
import pytest

from tests.calls import analyse, change, edit, event, gate, motor, ok, patch, reach, refused, start, store
from tests.processes import Server


def sets_of(answer):
    return ["".join(sorted(cut_set["events"])) for cut_set in answer["cut_sets"]]


def product_of_sums(sums, terms):
    """It has terms ** sums cut sets."""
    events = {f"e{i}_{j}": event(f"E{i}_{j}", 0.01 / (j + 1)) for i in range(sums) for j in range(terms)}
    gates = {f"g{i}": gate(f"G{i}", "or", *(f"e{i}_{j}" for j in range(terms))) for i in range(sums)}
    return {"name": "Product", "events": events, "gates": {"top": gate("TOP", "and", *gates), **gates}}


def test_a_result_is_stored_with_its_revision_and_options(api):
    path = store(api)
    first = analyse(api, path, limit=2)
    assert (first["result"]["count"], sets_of(first["result"]), first["progress"]) == (3, ["A", "BD"], 1)
    ok(edit(api, path, patch("gates", "g2", type="and")))
    assert analyse(api, path)["value"] == pytest.approx(0.1 + 0.9 * 0.2 * 0.12)
    assert analyse(api, path, revision=1)["value"] == pytest.approx(0.2044)
    assert ok(api.get(f"/analyses/{first['id']}")) == first | {"current": False}
    listed = ok(api.get(f"{path}/analyses", params={"status": "done"}))["items"]
    assert [(each["revision"], each["options"]["limit"]) for each in listed] == [(1, 100), (2, 100), (1, 2)]
    assert ok(api.get(f"/analyses/{first['id']}/document")) == motor()


def test_an_editor_may_post_a_document_that_is_not_saved(api, api_for):
    viewer = api_for("bob")
    path, draft = store(api, bob="viewer"), motor()
    assert not analyse(api, path, document=draft)["unsaved"]
    draft["events"]["b"] = event("B", 0.0)
    done = analyse(api, path, document=draft)
    assert (done["unsaved"], done["value"]) == (True, pytest.approx(0.1))
    assert ok(api.get(f"/analyses/{done['id']}/document")) == draft
    assert ok(api.get(path))["revision"] == 1
    refused(viewer.post(f"{path}/analyses", json={"document": draft}), 403)


def test_a_comparison_gives_the_sets_gained_and_lost(api):
    path = store(api)
    ok(edit(api, path, patch("gates", "g2", type="and")))
    result = analyse(api, path, kind="comparison", baseline=1)["result"]
    assert (sets_of(result["gained"]), sets_of(result["lost"])) == (["BCD"], ["BD", "BC"])
    assert result["before"]["value"] == pytest.approx(0.2044)
    assert "baseline" in refused(api.post(f"{path}/analyses", json={"kind": "comparison"}), 422)
    refused(api.post(f"{path}/analyses", json={"kind": "comparison", "baseline": 7}), 404)


def test_an_unfinished_model_fails_at_the_element(api):
    path = store(api)
    ok(edit(api, path, change("events", "c", event("C", 0.3), {"name": "C"})))
    job = start(api, path)
    error = reach(api, job, "failed")["error"]
    assert (error["element"], "'C'" in error["message"]) == ("c", True)
    refused(api.get(f"{job}/cut-sets"), 409)
    assert "cutof" in refused(api.post(f"{path}/analyses", json={"cutof": 1}), 422)


def test_cut_sets_are_paged_and_filtered_with_exact_counts(api):
    done = analyse(api, store(api, product_of_sums(20, 7)), limit=1)
    pages = f"/analyses/{done['id']}/cut-sets"
    assert done["result"]["count"] == 7**20 > 2**53
    page = ok(api.get(pages, params={"event": ["E0_3", "E1_3"], "without": "E2_0", "offset": 5, "limit": 2}))
    assert (page["count"], len(page["cut_sets"])) == (6 * 7**17, 2)
    assert all({"E0_3", "E1_3"} <= set(cut_set["events"]) for cut_set in page["cut_sets"])
    refused(api.get(pages, params={"family": "unknown"}), 422)
    refused(api.get(f"{pages}.csv", params={"family": "unknown"}), 422)


def test_the_csv_holds_every_cut_set_whatever_was_listed(api):
    job = analyse(api, store(api, product_of_sums(3, 25)), limit=5)["id"]
    _, *rows = csv.reader(io.StringIO(api.get(f"/analyses/{job}/cut-sets.csv", params={"limit": 3}).text))
    assert len({tuple(row[3:]) for row in rows}) == len(rows) == 25**3


def test_combinations_and_the_workbook_are_downloaded(api):
    path = store(api)
    job = f"/analyses/{analyse(api, path, kind='recovery', recovery='[BCD]')['id']}"
    assert len(api.get(f"{job}/combinations.csv").text.splitlines()) == 3
    book = openpyxl.load_workbook(io.BytesIO(api.get(f"{job}/workbook").content))
    assert ("Run by", "Ada") in [row[:2] for row in book.worksheets[0].values]
    refused(api.get(f"/analyses/{analyse(api, path)['id']}/combinations.csv"), 422)


def test_a_user_may_queue_only_so_many(fresh):
    with Server(**fresh.location, job_slots=0, jobs_per_user=2) as server:
        ada, bob = fresh.client(server, "ada"), fresh.client(server, "bob")
        path = store(ada, bob="viewer")
        first, _ = start(ada, path), start(ada, path)
        assert "limit" in refused(ada.post(f"{path}/analyses"), 429)
        assert ok(bob.post(f"{start(bob, path)}/cancel"))["status"] == "cancelled"
        ok(ada.delete(first))
        start(ada, path)
