import json

from tests.calls import ok

TABLE = {"file": ("tree.csv", "Name,Type,Inputs,Lambda\nTOP,OR,A,\nA,,,120\n")}
IN_FIT = json.dumps({"columns": [{"heading": "Lambda", "meaning": "rate", "unit": "FIT"}]})


def test_a_preview_stores_nothing_and_its_mapping_can_be_imported_with(api):
    models = ok(api.get("/models"))
    guessed = ok(api.post("/models/import/preview", files=TABLE))
    assert [each["meaning"] for each in guessed["tables"][0]["columns"]] == ["name", "type", "inputs", "rate"]
    assert guessed["outline"][1]["data"] == "rate 120 per hour"
    corrected = ok(api.post("/models/import/preview", files=TABLE, data={"mapping": IN_FIT}))
    assert (corrected["outline"][1]["data"], corrected["warnings"]) == ("rate 120 FIT", [])
    assert ok(api.get("/models")) == models
    saved = {"mapping": ("columns.json", json.dumps(corrected["mapping"]))}
    path = f"/models/{ok(api.post('/models/import', files=TABLE | saved))['id']}"
    [event] = ok(api.get(path))["document"]["events"].values()
    assert event["failure"]["rate"] == {"value": 120, "unit": "fit"}
    assert ok(api.post(f"{path}/event-data", files=TABLE | saved))["changes"] == []


def test_a_faulty_mapping_is_refused(api):
    answer = api.post("/models/import", files=TABLE, data={"mapping": '{"columns": 1}'})
    assert (answer.status_code, "not a mapping of columns" in answer.text) == (422, True)
