"""Orange's headers: rows of types and roles under the names, or prefixes such as cD#name."""

import re

from wnn._files.raw import Declared

Row = list[str]

_TYPES = {"c": "continuous", "d": "discrete", "s": "string", "t": "time"}
_ROLES = {"c": "class", "m": "meta", "i": "ignore", "w": "weight"}
_TYPE_SYNONYMS = {
    "n": "continuous",
    "numeric": "continuous",
    "categorical": "discrete",
    "text": "string",
}
_ROLE_SYNONYMS = {"target": "class", "feature": "", "attribute": ""}
_TYPE_WORDS = _TYPES | {word: word for word in _TYPES.values()} | _TYPE_SYNONYMS
_ROLE_WORDS = _ROLES | {word: word for word in _ROLES.values()} | _ROLE_SYNONYMS
_PREFIX = re.compile(r"(?P<role>[cmi]?)(?P<type>[CDST]?)(?P<late_role>[cmi]?)#(?P<name>.+)")
# The names, the types and the roles each have a row.
HEADER_ROWS = 3


def three_rows(head: list[Row]) -> Declared | None:
    """What the second and third rows declare, if they are Orange's."""
    if len(head) <= HEADER_ROWS:
        return None
    # A discrete column may list its values in place of its type, and a role may have key=value.
    types = [_TYPE_WORDS.get(cell, "discrete" if " " in cell else cell) for cell in head[1]]
    flags = [[word for word in re.split(r"(?<!\\) +", cell) if "=" not in word] for cell in head[2]]
    roles = [_ROLE_WORDS.get(words[0], words[0]) if words else "" for words in flags]
    known = set(types) <= {"", *_TYPES.values()} and set(roles) <= {"", *_ROLES.values()}
    typed = any(cell in _TYPE_WORDS for cell in head[1])
    is_orange = known and (typed or any(roles)) and not _are_values(head)
    return _declared(types, roles) if is_orange else None


def _are_values(head: list[Row]) -> bool:
    """Whether the supposed types and roles recur below, as in a table of single letters."""
    below = {cell for row in head[HEADER_ROWS:] for cell in enumerate(row)}
    return all(cell in below for row in head[1:HEADER_ROWS] for cell in enumerate(row))


def prefixed(names: Row) -> tuple[Row, Declared]:
    """The names without their prefixes, and what those declare."""
    found = [_PREFIX.fullmatch(name) if name[:1] != "#" else None for name in names]
    types = [_TYPES.get(each["type"].lower(), "") if each else "" for each in found]
    roles = [_ROLES.get(each["role"] or each["late_role"], "") if each else "" for each in found]
    plain = [each["name"] if each else name for each, name in zip(found, names, strict=True)]
    return plain, _declared(types, roles)


def _declared(types: Row, roles: Row) -> Declared:
    others = {at: kind for at, kind in enumerate(types) if kind not in ("", "continuous")}
    others |= {at: role for at, role in enumerate(roles) if role}
    return Declared(
        label=roles.index("class") if "class" in roles else None,
        others={at: f"declared {word}" for at, word in others.items()},
        nominal={at for at, word in others.items() if word == "discrete"},
    )
