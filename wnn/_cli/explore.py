"""Open the app."""

import json
import os
import socket
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from wnn._cli.common import add_plugin_option


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="points or a scene to start with")
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves your local network")
    parser.add_argument("--port", type=int, help="8501, or the next that is free")
    parser.add_argument("--headless", action="store_true", help="open no browser")
    add_plugin_option(parser)


def run(options: Namespace) -> None:
    settings = {"host": options.host, "port": options.port, "headless": options.headless}
    for name in ("file", "plugin"):
        if path := vars(options)[name]:
            if not Path(path).is_file():
                raise ValueError(f"There is no file {path}.")
            settings[name] = str(Path(path).resolve())
    _check_address(options.host, options.port)
    # -P and the path make sure that it is this package's explorer, not the current folder's.
    paths = [str(Path(__file__).parents[2]), *filter(None, [os.environ.get("PYTHONPATH")])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    command = [sys.executable, "-P", "-m", "explorer", json.dumps(settings)]
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    raise SystemExit(subprocess.call(command, env=environment))


def _check_address(host: str, port: int | None) -> None:
    if port is not None and not 0 <= port < 2**16:
        raise ValueError(f"The port must be between 0 and 65535, not {port}.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port or 0), family=family).close()
    except OSError as error:
        raise ValueError(f"Cannot listen there: {error.strerror}.") from None
