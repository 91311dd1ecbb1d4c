"""Open the app."""

import os
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from wnn._cli.common import add_plugin_option
from wnn._pictures import app_process


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="points or a scene to start with")
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves your local network")
    parser.add_argument("--port", type=int, help="8501, or the next that is free")
    parser.add_argument("--headless", action="store_true", help="open no browser")
    add_plugin_option(parser)


def run(options: Namespace) -> None:
    for path in (options.file, options.plugin):
        if path and not Path(path).is_file():
            raise ValueError(f"There is no file {path}.")
    app_process.free_port(options.host, options.port)
    command = app_process.server_command(options.host, options.port, headless=options.headless)
    paths = [Path(path).resolve() if path else None for path in (options.file, options.plugin)]
    environment = app_process.environment(*paths)
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    raise SystemExit(subprocess.call(command, env=environment))
