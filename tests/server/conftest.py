import json
import re
import shutil
from contextlib import contextmanager
from http.client import HTTPConnection

import pytest

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--mute-audio",
]
SCREENS = {
    "desktop": {"viewport": {"width": 1280, "height": 720}},
    "phone": {"viewport": {"width": 360, "height": 560}, "is_mobile": True, "has_touch": True},
}


class Server:
    """A running `sinhala-g2p serve`, and a client of its routes."""

    def __init__(self, process):
        self.process = process
        announcement = process.stderr.readline().decode()
        address = re.search(r"http://127.0.0.1:(?P<port>\d+)/", announcement)
        self.url = address.group()
        self.port = int(address["port"])

    def request(self, route, body=None, headers=None):
        """Return the status and the body of the response to a GET, or to a POST of a body."""
        connection = HTTPConnection("127.0.0.1", self.port)
        data = json.dumps(body) if isinstance(body, dict) else body
        all_headers = {"Content-Type": "application/json"} | (headers or {})
        connection.request("POST" if body else "GET", f"/api/{route}", data, all_headers)
        with connection.getresponse() as response:
            return response.status, response.read()

    def __call__(self, route, **body):
        """Return the JSON that a route gives, which has to succeed."""
        status, reply = self.request(route, body or None)
        assert status == 200, reply
        return json.loads(reply)


@contextmanager
def running_servers(cli):
    """Yield a function that starts a server on a free port, and stop them all in the end."""
    pytest.importorskip("uvicorn")
    processes = []

    def start(*arguments):
        process = cli.start("serve", "--port", 0, *arguments)
        processes.append(process)
        return Server(process)

    yield start
    for process in processes:
        process.kill()
        _, errors = process.communicate()
        assert b"Traceback" not in errors


@pytest.fixture
def serve(cli):
    """Return a function that starts a server, until the end of the test."""
    with running_servers(cli) as start:
        yield start


@pytest.fixture(scope="session")
def shared_server(session_cli):
    """Return a server with no options, for the tests that save nothing."""
    with running_servers(session_cli) as start:
        yield start()


@pytest.fixture(scope="session")
def tamil_server(session_cli):
    """Return a server of Tamil, for the tests that save nothing."""
    with running_servers(session_cli) as start:
        yield start("--lang", "ta")


@pytest.fixture(scope="session")
def voice_server(session_cli, voice):
    """Return a server with a real voice. A test must undo whatever it saves."""
    with running_servers(session_cli) as start:
        yield start("--voice", voice)


@pytest.fixture(scope="module")
def browser():
    """Yield Chromium. It lasts only for a module, since its event loop blocks any other."""
    playwright = pytest.importorskip("playwright.sync_api")
    if not BROWSER:
        pytest.skip("Chromium is not installed")
    playwright.expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=BROWSER, args=FLAGS)


@pytest.fixture(params=SCREENS)
def page(browser, request):
    """Yield a tab, and fail the test if a script raises an error or the page is too wide."""
    with browser.new_context(**SCREENS[request.param]) as context:
        page = context.new_page()
        errors = []
        page.on("pageerror", errors.append)
        yield page
        assert not errors
        assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
