"""Drives Debian's Firefox through WebDriver BiDi, and WebKitGTK through WebDriver.

Playwright drives only its own builds of them.
"""

import base64
import json
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

from websockets.sync.client import connect

from tests.waiting import eventually

PATIENCE_SECONDS = 120
FIREFOX_PREFERENCES = {
    "media.navigator.permission.disabled": True,
    "media.peerconnection.ice.loopback": True,
    "media.peerconnection.ice.obfuscate_host_addresses": False,
    "webgl.force-enabled": True,
}
WATCH = """
window.problems = [];
addEventListener("error", ({ message }) => problems.push(message));
addEventListener("unhandledrejection", ({ reason }) => problems.push(String(reason)));
addEventListener("securitypolicyviolation", ({ violatedDirective }) => problems.push(violatedDirective));
window.find = selector => document.querySelector(selector);
"""


class Driver:
    """A browser's one tab. `problems` in the page lists its script errors since it loaded."""

    def goto(self, url):
        self._navigate(url)
        self.define(WATCH)

    def define(self, statements):
        self.run(f"void (() => {{ {statements} }})()")

    def run(self, expression):
        """The value of an expression, which may await."""
        caught = "error => JSON.stringify({ error: String(error) })"
        promise = f"(async () => ({expression}))().then(value => JSON.stringify({{ value }}), {caught})"
        result = json.loads(self._evaluate(promise))
        assert "error" not in result, f"{expression}: {result['error']}"
        return result.get("value")

    def wait(self, expression):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not (value := self.run(expression)):
            assert time.monotonic() < deadline, (
                f"{expression}: {self.run('[problems, document.body.innerText.slice(0, 500)]')}"
            )
            time.sleep(0.1)
        return value

    def click(self, selector):
        """With the pointer, since only that lets a page play sound."""
        element = f"find({json.dumps(selector)})"
        self.wait(f"{element}?.matches(':not(:disabled)')")
        box = self.run(f"({element}.scrollIntoView({{ block: 'center' }}), {element}.getBoundingClientRect())")
        middle = {"x": round(box["x"] + box["width"] / 2), "y": round(box["y"] + box["height"] / 2)}
        press = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self._perform([{"type": "pointer", "id": "mouse", "actions": [{"type": "pointerMove", **middle}, *press]}])

    def screenshot(self):
        return base64.b64decode(self._screenshot())


class Firefox(Driver):
    def __init__(self, connection):
        self._connection = connection
        self._ask("session.new", capabilities={})
        self._tab = self._ask("browsingContext.getTree")["contexts"][0]["context"]

    def _ask(self, method, **params):
        self._connection.send(json.dumps({"id": 1, "method": method, "params": params}))
        answer = json.loads(self._connection.recv(PATIENCE_SECONDS))
        assert answer["type"] == "success", answer
        return answer["result"]

    def _navigate(self, url):
        self._ask("browsingContext.navigate", context=self._tab, url=url, wait="complete")

    def _evaluate(self, promise):
        answer = self._ask("script.evaluate", expression=promise, target={"context": self._tab}, awaitPromise=True)
        assert answer["type"] == "success", answer
        return answer["result"]["value"]

    def _perform(self, actions):
        self._ask("input.performActions", context=self._tab, actions=actions)

    def _screenshot(self):
        return self._ask("browsingContext.captureScreenshot", context=self._tab)["data"]


class WebKit(Driver):
    def __init__(self, port):
        self._port, self._session = port, "/session"
        (binary,) = Path("/usr/lib").glob("*/webkit2gtk-4.1/MiniBrowser")
        browser = {"binary": str(binary), "args": ["--automation", "--enable-media-stream=true"]}
        wanted = {"webkitgtk:browserOptions": browser, "timeouts": {"script": 1000 * PATIENCE_SECONDS}}
        self._session += "/" + self._ask("POST", "", capabilities={"alwaysMatch": wanted})["sessionId"]
        self._ask("POST", "/window/rect", width=700, height=680)

    def quit(self):
        self._ask("DELETE", "")

    def _ask(self, method, path, **body):
        connection = HTTPConnection("127.0.0.1", self._port, timeout=PATIENCE_SECONDS)
        try:
            connection.request(method, self._session + path, json.dumps(body) if body else None)
            response = connection.getresponse()
            value = json.load(response)["value"]
        finally:
            connection.close()
        assert response.status == 200, value
        return value

    def _navigate(self, url):
        self._ask("POST", "/url", url=url)

    def _evaluate(self, promise):
        return self._ask("POST", "/execute/async", script=f"{promise}.then(arguments[0])", args=[])

    def _perform(self, actions):
        self._ask("POST", "/actions", actions=actions)

    def _screenshot(self):
        return self._ask("GET", "/screenshot")


@contextmanager
def running(*command, **options) -> Iterator[subprocess.Popen]:
    with subprocess.Popen([*map(str, command)], stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def _listening(command, env) -> Iterator[int]:
    """Runs a command whose last argument is given a free port."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]

    def answers():
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    with running(*command[:-1], f"{command[-1]}={port}", env=env, stdout=subprocess.DEVNULL):
        eventually(answers, PATIENCE_SECONDS)
        yield port


@contextmanager
def firefox(folder: Path, env: dict[str, str]) -> Iterator[Driver]:
    lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in FIREFOX_PREFERENCES.items())
    (folder / "user.js").write_text("".join(lines))
    command = ["firefox-esr", "--profile", folder, "--width", 700, "--height", 680, "--remote-debugging-port"]
    with (
        _listening(command, env) as port,
        connect(f"ws://127.0.0.1:{port}/session", max_size=None, proxy=None, open_timeout=PATIENCE_SECONDS) as link,
    ):
        yield Firefox(link)


@contextmanager
def webkit(_folder: Path, env: dict[str, str]) -> Iterator[Driver]:
    with _listening(["WebKitWebDriver", "--port"], env) as port:
        driver = WebKit(port)
        try:
            yield driver
        finally:
            driver.quit()
