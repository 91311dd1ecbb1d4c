"""Open the app."""

import os
import subprocess
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

import wnn
from wnn._cli import common
from wnn._files.formats.idx import labels_beside
from wnn._pictures import app_process


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="points or a scene to start with")
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves your local network")
    parser.add_argument("--port", type=int, help="8501, or the next that is free")
    parser.add_argument("--headless", action="store_true", help="open no browser")
    common.add_label_file_option(parser)
    common.add_plugin_option(parser)


def run(options: Namespace) -> None:
    if options.label_file and not options.file:
        raise ValueError("--label-file needs a FILE of points.")
    is_folder = bool(options.file) and Path(options.file).is_dir()
    for path in (None if is_folder else options.file, options.label_file, options.plugin):
        if path and not Path(path).is_file():
            raise ValueError(f"There is no file {path}.")
    if is_folder:  # The app will hold all of it, so a wrong folder is refused here.
        with common.reader_at_work():
            wnn.read_table(options.file)
    labels = options.label_file or (options.file and labels_beside(Path(options.file)))
    app_process.free_port(options.host, options.port)
    command = app_process.server_command(options.host, options.port, headless=options.headless)
    paths = [Path(path).resolve() if path else None for path in (options.file, options.plugin)]
    environment = app_process.environment(*paths)
    environment["WNN_EXPLORER_LABEL_FILE"] = str(Path(labels).resolve()) if labels else ""
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    raise SystemExit(subprocess.call(command, env=environment))
