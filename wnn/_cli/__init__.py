"""The `wnn` command. Results go to standard output; notes and progress to standard error."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from wnn._cli import challenge, condense, explore, predict, reproduce
from wnn._cli.common import note

_COMMANDS = (explore, condense, predict, reproduce, challenge)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}. See {self.prog} --help.")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> NoReturn:
        from importlib.metadata import PackageNotFoundError, version

        try:
            print(f"wnn {version('wnn')}")
        except PackageNotFoundError:
            print("wnn, not installed")
        parser.exit()


def main(arguments: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if arguments is None else arguments)
    if not given or (given[0].startswith("-") and given[0] not in ("-h", "--help", "--version")):
        given.insert(0, "explore")
    parser = _Parser(prog="wnn", description="Nearest neighbor condensing, plain and weighted.")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in _COMMANDS:
        name, summary = command.__name__.rpartition(".")[2], command.__doc__
        options = commands.add_parser(name, help=summary, description=summary)
        command.add_options(options)
        options.set_defaults(run=command.run)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Only a terminal has an encoding to respect.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        chosen = parser.parse_args(given)
        chosen.run(chosen)
        sys.stdout.flush()
    except ValueError as error:
        note(f"wnn: {error}")
        return 2
    except KeyboardInterrupt:
        note("Stopped.")
        return 130
    except BrokenPipeError:  # The reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
