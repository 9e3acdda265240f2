"""Runs SCRAM, the peer that our Open-PSA files are checked with."""

import shutil
import subprocess
from pathlib import Path

import pytest
from lxml import etree

_PROGRAM = shutil.which("scram")
needs_scram = pytest.mark.skipif(_PROGRAM is None, reason="SCRAM is not installed (Debian's package: scram)")
EXAMPLES = Path(_PROGRAM or "scram").resolve().parent.parent / "share" / "scram" / "input"


def scram(*arguments):
    return subprocess.run(["scram", *map(str, arguments)], capture_output=True, timeout=120, check=False)


def refusal(*files, options=()):
    """Why SCRAM does not validate the files; empty if it does."""
    done = scram("--validate", *options, *files)
    return done.stderr.decode() or "refused" if done.returncode else ""


def scram_report(*files, options=()):
    done = scram("--probability", "true", "--ccf", "true", *options, *files)
    assert done.returncode == 0, done.stderr.decode()
    return etree.fromstring(done.stdout)


def gate_values(report):
    tops = (each for each in report.iter("sum-of-products") if each.get("initiating-event") is None)
    return {each.get("name"): float(each.get("probability")) for each in tops}


def sequence_values(report):
    return {
        (start.get("name"), each.get("name")): float(each.get("value"))
        for start in report.iter("initiating-event")
        for each in start.iter("sequence")
    }
