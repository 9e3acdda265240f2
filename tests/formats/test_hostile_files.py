"""Files made to exhaust a reader are refused within 2 s of CPU time, in a process capped at 1 GB."""

import io
import random
import re
import subprocess
import sys
import zipfile
from contextlib import suppress

import pytest

from app.errors import TreefallError
from app.examples import load_example
from app.formats.registry import read_model, write_model
from app.formats.tables.templates import template
from tests.formats.oracle import DATA
from tests.formats.test_text_formats import DFT

CAPPED = """
import pathlib, resource, sys, time
from app.errors import TreefallError
from app.formats.registry import read_model
resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
for path in map(pathlib.Path, sys.argv[1:]):
    start = time.process_time()
    try:
        read_model([(path.name, path.read_bytes())])
    except TreefallError as error:
        print(time.process_time() - start, error.message)
"""
ENTITIES = '<!ENTITY a0 "lol">' + "".join(f'<!ENTITY a{n} "{f"&a{n - 1};" * 10}">' for n in range(1, 12))
BOMB = f"<!DOCTYPE opsa-mef [{ENTITIES}]><opsa-mef><label>&a11;</label></opsa-mef>"


def workbook_with(part, chunks):
    buffer = io.BytesIO(template("model", "xlsx").data)
    with (
        zipfile.ZipFile(buffer, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open(part, "w") as file,
    ):
        for chunk in chunks:
            file.write(chunk)
    return buffer.getvalue()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a memory cap")
def test_bombs_are_refused_quickly_under_a_memory_cap(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("never-shown")
    (declarations := tmp_path / "outside.dtd").write_text('<!ENTITY x "never-shown">')
    uses = "<opsa-mef><label>&x;</label></opsa-mef>"
    deep = 200_000
    cases = {
        "bomb.xml": (BOMB.encode(), "entities are not accepted"),
        "bomb-16.xml": (BOMB.encode("utf-16"), "entities are not accepted"),
        "external.xml": (f'<!DOCTYPE x [<!ENTITY x SYSTEM "{secret.as_uri()}">]>{uses}'.encode(), "entities are not"),
        "outside.xml": (f'<!DOCTYPE x SYSTEM "{declarations.as_uri()}">{uses}'.encode(), "entity &x; is not accepted"),
        "zeros.xlsx": (workbook_with("xl/worksheets/sheet9.xml", [bytes(1 << 20)] * 150), "it unpacks to 150 MB"),
        "dense.xlsx": (workbook_with("xl/worksheets/sheet9.xml", [b"<r/>" * (1 << 18)] * 50), "it unpacks to 50 MB"),
        "entities.xlsx": (workbook_with("xl/extra.xml", [BOMB.encode()]), "declares XML entities"),
        "deep.xml": (b"<opsa-mef>" + b"<not>" * deep + b"</not>" * deep + b"</opsa-mef>", "nested more than 256 deep"),
        "deep.json": (b'{"name": ' + b"[" * deep + b"]" * deep + b"}", "nested too deeply"),
        "deep.txt": (b"T = " + b"(" * deep + b"A" + b")" * deep, "nested more than 100 deep"),
    }
    for name, (data, _) in cases.items():
        (tmp_path / name).write_bytes(data)
    command = [sys.executable, "-c", CAPPED, *(str(tmp_path / name) for name in cases)]
    output = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    assert "never-shown" not in output
    for line, (name, (_, cause)) in zip(output.splitlines(), cases.items(), strict=True):
        seconds, message = line.split(" ", 1)
        assert message.startswith(name)
        assert cause in message
        assert float(seconds) < 2


def _samples():
    everything = read_model([("all.json", (DATA / "format-1.json").read_bytes())]).model
    exports = [write_model(everything, format) for format in ("mef", "json", "ftp", "equations", "csv")]
    exports.append(write_model(load_example("motor"), "xlsx"))
    return [*((each.extension, each.data) for each in exports), (".dft", DFT.encode())]


@pytest.mark.parametrize(("extension", "data"), _samples(), ids=lambda value: value if isinstance(value, str) else "")
@pytest.mark.slow
def test_a_damaged_file_is_read_or_refused_and_never_crashes(extension, data):
    rng = random.Random(1)
    words = re.findall(rb"[\w.-]+|\W", data)
    oddities = [b"", b"-1", b"1e999", b'"', b"\n", b"\xff", b"0", b"(", b"null"]
    refused = 0
    for _ in range(150):
        damaged = list(words)
        for _ in range(rng.randint(1, 2)):
            damaged[rng.randrange(len(words))] = rng.choice(rng.choice([words, oddities]))
        refused += 1
        with suppress(TreefallError):
            read_model([("model" + extension, b"".join(damaged))])
            refused -= 1
    assert refused > 10
