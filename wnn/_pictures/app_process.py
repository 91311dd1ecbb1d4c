"""Hand work to `explorer`, in a process of its own: the library never imports it."""

import os
import socket
import sys
from pathlib import Path

_EXPLORER = Path(__file__).parents[2] / "explorer"
_PORT_COUNT = 2**16


def _python(*arguments: str) -> list[str]:
    """A command for this interpreter. With -P, no file in the current folder hides a module."""
    return [sys.executable, "-P", *arguments]


def module_command(module: str) -> list[str]:
    """A command that runs this module of `explorer`."""
    return _python(str(_EXPLORER / "launch.py"), module)


def environment(file: Path | None = None, plugin: Path | None = None) -> dict[str, str]:
    """The variables that tell the app what to open."""
    given = {"WNN_EXPLORER_FILE": str(file or ""), "WNN_EXPLORER_PLUGIN": str(plugin or "")}
    return os.environ | given


def server_command(host: str, port: int | None, *, headless: bool) -> list[str]:
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": headless,
        "browser.serverAddress": "localhost" if host in ("0.0.0.0", "::") else host,
    }
    flags = [f"--{name}={value}" for name, value in options.items() if value is not None]
    return _python("-m", "streamlit", "run", str(_EXPLORER / "app.py"), *flags)


def free_port(host: str, port: int | None) -> int:
    """This port, or any for None, if the server could listen there."""
    if port is not None and not 0 <= port < _PORT_COUNT:
        raise ValueError(f"The port must be between 0 and 65535, not {port}.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        with socket.create_server((host, port or 0), family=family) as listening:
            return int(listening.getsockname()[1])
    except OSError as error:
        raise ValueError(f"Cannot listen there: {error.strerror}.") from None
