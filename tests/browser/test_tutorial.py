import re

from scripts import tutorial_pictures
from tests.processes import ROOT


def test_the_tutorial_can_be_followed_and_gives_its_figures(page, api_for, tmp_path):
    api_for("reviewer")
    tutorial_pictures.follow(page, tmp_path)
    text = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    assert {picture.name for picture in tmp_path.iterdir()} == set(re.findall(r"\(images/(.+?)\)", text))
    for _, typed, _ in tutorial_pictures.GAS_LEAK:
        assert typed.replace("\t", " | ") in text
