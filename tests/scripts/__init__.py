"""The linter and the type check for JavaScript, and which scripts they apply to."""

from pathlib import Path

from tests import ROOT


def exempt_scripts():
    names = Path(__file__).with_name("exempt.txt").read_text("utf-8").split()
    return [ROOT / name for name in names]


def checked_scripts():
    found = {path for name in ("explorer", "tests", "wnn") for path in (ROOT / name).rglob("*.js")}
    return sorted(found - set(exempt_scripts()))
