import json
import re
import shutil
from http.client import HTTPConnection

import pytest

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")

OFFLINE_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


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


@pytest.fixture
def serve(cli):
    """Return a function that starts a server on a free port, until the end of the test."""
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
def page():
    """Yield a tab of Chromium, and fail the test if a script raises an error in it."""
    playwright = pytest.importorskip("playwright.sync_api")
    if not BROWSER:
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=BROWSER, args=OFFLINE_FLAGS)
        page = browser.new_context().new_page()
        errors = []
        page.on("pageerror", errors.append)
        yield page
        assert not errors
