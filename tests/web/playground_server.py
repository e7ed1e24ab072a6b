"""A real `pzlc serve`, on a port of its own."""

import json
import re
import subprocess
import sys
from http.client import HTTPConnection


class Server:
    def __init__(self, *flags, cwd=None):
        command = [sys.executable, "-m", "pzlc", "serve", "--port", "0", "--no-browser", *flags]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=cwd)
        found = re.search(r"http://127\.0\.0\.1:(\d+)/", self.process.stdout.readline())
        self.address, self.port = found[0], int(found[1])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()
        self.process.stdout.close()

    def send(self, path, body=None, **headers):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        headers = {"content-type": "application/json", **headers}
        connection.request("GET" if body is None else "POST", path, body, headers)
        return connection.getresponse()

    def ask(self, job, **body):
        """A job's messages, merged."""
        lines = self.send(f"/api/{job}", json.dumps(body)).read().splitlines()
        return {key: value for line in lines for key, value in json.loads(line).items()}
