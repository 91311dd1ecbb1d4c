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


def main(arguments: Sequence[str] | None = None) -> int:
    given = list(sys.argv[1:] if arguments is None else arguments)
    if not given or (given[0].startswith("-") and given[0] not in ("-h", "--help")):
        given.insert(0, "explore")
    parser = _Parser(prog="wnn", description="Nearest neighbour condensing, plain and weighted.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in _COMMANDS:
        name, summary = command.__name__.rpartition(".")[2], command.__doc__
        options = commands.add_parser(name, help=summary, description=summary)
        command.add_options(options)
        options.set_defaults(run=command.run)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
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
