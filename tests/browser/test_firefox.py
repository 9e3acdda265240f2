"""One walk through the editor in Firefox: draw a tree, analyse it and print the report."""

import base64
import subprocess

import pytest

from app.accounts.callers import SESSION_COOKIE
from tests.browser.drawing import BLANK
from tests.browser.firefox import A4, FIREFOX, open_firefox
from tests.browser.test_report import needs_poppler
from tests.calls import ok
from tests.processes import wait_until

TAB, ENTER = "\ue004", "\ue006"
_BOX = "return arguments[0].getBoundingClientRect().toJSON()"


class Window:
    def __init__(self, firefox):
        self.send = firefox.send

    def wait_for(self, selector, text=""):
        script = "const [selector, text] = arguments;"
        script += "return [...document.querySelectorAll(selector)].find((it) => it.textContent.includes(text))"
        try:
            return wait_until(lambda: self.send("ExecuteScript", script=script, args=[selector, text]), 60, selector)
        except AssertionError as error:
            error.add_note(self.send("ExecuteScript", script="return document.body.innerText", args=[]))
            raise

    def click(self, selector, text=""):
        """With the pointer, since Marionette's own click does not take an SVG group."""
        box = self.send("ExecuteScript", script=_BOX, args=[self.wait_for(selector, text)])
        move = {"type": "pointerMove", "x": int(box["x"] + box["width"] / 2), "y": int(box["y"] + 12)}
        moves = [move, {"type": "pointerDown", "button": 0}, {"type": "pointerUp", "button": 0}]
        self.send("PerformActions", actions=[{"type": "pointer", "id": "mouse", "actions": moves}])

    def type(self, text):
        strokes = [{"type": stroke, "value": key} for key in text for stroke in ("keyDown", "keyUp")]
        self.send("PerformActions", actions=[{"type": "key", "id": "keyboard", "actions": strokes}])


@needs_poppler
@pytest.mark.skipif(not FIREFOX, reason="Firefox is not installed")
def test_drawing_analysing_and_printing(api, installation, server, tmp_path):
    address = f"{server.url}/models/{ok(api.post('/models', json=BLANK))['id']}"
    with open_firefox() as firefox:
        window = Window(firefox)
        window.send("NewSession")
        window.send("SetWindowRect", width=1280, height=800)
        window.send("Navigate", url=f"{server.url}/sign-in")
        window.send("AddCookie", cookie={"name": SESSION_COOKIE, "value": installation.secret("ada", "session")})
        window.send("Navigate", url=address)
        window.wait_for(".box-editor")  # a new tree opens with its top ready to be described
        window.type(f"no flow{ENTER}")
        window.wait_for(".node", "no flow")
        for description, probability in (("pump stops", "0.1"), ("valve sticks", "0.2")):
            window.click('.node[data-name="G1"]')
            window.type("e")
            window.wait_for(".box-editor")
            window.type(f"{description}{TAB}{probability}{ENTER}")
            window.wait_for(".node", description)
        window.wait_for('.node[data-name="G1"] [data-part=value]', "0.280")
        window.click(".editor-header button", "Analyse")
        window.wait_for("[role=tabpanel] .headline", "0.280")
        window.wait_for("[role=tabpanel] table", "valve sticks")
        (tmp_path / "editor.png").write_bytes(base64.b64decode(window.send("TakeScreenshot")))
        window.send("Navigate", url=f"{address}/report")
        window.wait_for("main[aria-busy=false]")
        (tmp_path / "report.pdf").write_bytes(base64.b64decode(window.send("Print", page=A4, background=True)))
    printed = subprocess.check_output(["pdftotext", tmp_path / "report.pdf", "-"], text=True)
    assert all(words in printed for words in ("pump stops", "valve sticks", "0.280"))
