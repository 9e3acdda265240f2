"""The manual and the constraints file keep up with the code."""

import re
import tomllib

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from app.server import API, openapi_document
from app.settings import Settings
from tests.processes import ROOT


def test_every_setting_is_documented():
    documented = re.findall(r"^\| `TREEFALL_(\w+)`", (ROOT / "docs" / "settings.md").read_text(), re.MULTILINE)
    assert {name.lower() for name in documented} == {*Settings.model_fields, "url", "token"}


def test_every_route_is_documented():
    page = (ROOT / "docs" / "api.md").read_text()
    documented = {
        (method.lower(), path)
        for methods, path in re.findall(r"^\| `([A-Z ]+) (/\S*)`", page, re.MULTILINE)
        for method in methods.split()
    }
    paths = openapi_document()["paths"]
    routes = {
        (method, re.sub(r"\{\w+_id\}", "{id}", path.removeprefix(API))) for path in paths for method in paths[path]
    }
    assert documented == routes


def test_every_dependency_is_pinned_within_its_range():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pins = dict(re.findall(r"^([\w-]+)==(\S+)$", (ROOT / "constraints.txt").read_text(), re.MULTILINE))
    for requirement in map(Requirement, [*project["dependencies"], *project["optional-dependencies"]["dev"]]):
        assert pins[canonicalize_name(requirement.name)] in requirement.specifier, requirement
