"""One script from the board's modules, which a page opened as a file could not import."""

import posixpath
import re
from pathlib import Path

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "(\.[\w./]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:const|class|function\*?) (\w+))", re.MULTILINE)


def bundle(folder: Path, entry: str) -> str:
    """Each module becomes a function that returns its exports, after those that it imports."""
    modules: dict[str, str] = {}

    def add(name: str) -> None:
        def link(statement: re.Match[str]) -> str:
            names, path = statement.groups()
            needed = posixpath.normpath(posixpath.join(posixpath.dirname(name), path))
            if needed not in modules:
                add(needed)
            return f'const {names} = modules["{needed}"];'

        source = (folder / name).read_text("utf-8")
        exported = ", ".join(_EXPORT.findall(source))
        body = _EXPORT.sub("", _IMPORT.sub(link, source))
        modules[name] = f'modules["{name}"] = (() => {{\n{body}\nreturn {{ {exported} }};\n}})();\n'

    add(entry)
    return "const modules = {};\n" + "".join(modules.values())
