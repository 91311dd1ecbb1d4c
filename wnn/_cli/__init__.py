"""The `wnn` command. Results go to standard output; notes and progress to standard error."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

from wnn._cli import challenge, compare, condense, explore, predict, reproduce
from wnn._cli.common import note
from wnn._condensing.cautions import FitWarning
from wnn._condensing.options import OPTIONS, NoEffectWarning

_COMMANDS = (explore, condense, predict, compare, reproduce, challenge)
_EXIT_BAD_INPUT = 2  # as argparse has it
_EXIT_INTERRUPTED = 130  # as shells report Ctrl+C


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


def _note_warning(message: Warning | str, *_: object, **__: object) -> None:
    """Show a warning without Python's file and line, and name an option by its flag."""
    if isinstance(message, NoEffectWarning):
        name, reason = message.args
        flag = OPTIONS[name].flag if name in OPTIONS else f"--{name}"
        note(f"{flag} {reason}")
    else:
        note(str(message))


def main(arguments: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if arguments is None else arguments)
    if not given or (given[0].startswith("-") and given[0] not in ("-h", "--help", "--version")):
        given.insert(0, "explore")
    parser = _Parser(prog="wnn", description="Nearest neighbor condensing, plain and weighted.")
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in _COMMANDS:
        name = command.__name__.rpartition(".")[2]
        summary = command.__doc__
        options = commands.add_parser(name, help=summary, description=summary)
        command.add_options(options)
        options.set_defaults(run=command.run)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Only a terminal has an encoding to respect.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    try:
        chosen = parser.parse_args(given)
        with warnings.catch_warnings(action="default", category=NoEffectWarning):
            warnings.simplefilter("default", FitWarning)
            warnings.showwarning = _note_warning
            chosen.run(chosen)
        sys.stdout.flush()
    except ValueError as error:
        note(f"wnn: {error}")
        return _EXIT_BAD_INPUT
    except KeyboardInterrupt:
        note("Stopped.")
        return _EXIT_INTERRUPTED
    except BrokenPipeError:  # The reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
