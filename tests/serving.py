"""Runs the real server on a free loopback port."""

import os
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import httpx
import uvicorn

from service.configuration import configure
from service.http.app import create_app

METROCHECK = str(Path(sys.executable).parent / "metrocheck")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def served(**settings):
    server = uvicorn.Server(uvicorn.Config(create_app(configure(**settings)), log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        address = f"http://127.0.0.1:{listener.getsockname()[1]}"
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            with httpx.Client(base_url=address, trust_env=False, timeout=60) as client:
                client.get("/healthz").raise_for_status()
                yield client
        finally:
            server.should_exit = True
            thread.join()


@contextmanager
def serve_command(log, *options, trust=None, launcher=(), **settings):
    """`metrocheck serve` as a process, with its output in the file `log`. Gives a client and the process."""
    port, environment = free_port(), {f"METROCHECK_{name.upper()}": str(value) for name, value in settings.items()}
    command = [*launcher, METROCHECK, "serve", "--port", str(port), *map(str, options)]
    address = f"{'https' if trust else 'http'}://127.0.0.1:{port}"
    with (
        log.open("w") as output,
        subprocess.Popen(command, stdout=output, stderr=output, env=os.environ | environment) as process,
        httpx.Client(base_url=address, trust_env=False, timeout=60, verify=trust or True) as client,
    ):
        try:
            while not _answers(client):
                assert process.poll() is None, log.read_text()
                time.sleep(0.05)
            yield client, process
        finally:
            process.terminate()


def _answers(client):
    try:
        return client.get("/healthz").is_success
    except httpx.ConnectError:
        return False
