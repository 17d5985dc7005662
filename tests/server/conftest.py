import json
import re
from http.client import HTTPConnection

import pytest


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
