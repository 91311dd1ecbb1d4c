"""Messages that name the option which settles them."""

from collections.abc import Mapping, Sequence
from string import Formatter
from typing import Self

from wnn._basics.wording import listed

# The most candidates that a message spells out.
_MOST_LISTED = 40


class Advice(str):
    """The text of a note or an error from reading a file, with its cure as data.

    A note may be one, and so may the argument of a `ValueError`: `Advice.of` finds it in either.
    A copy or a pickle is a plain `str`, so nothing that is stored depends on this class.

    Attributes
    ----------
    finding : what was found, without the cure.
    options : the arguments of `read_points` that the cure names.
    candidates : the likely values of the first option, where they are known.

    Examples
    --------
    >>> advice = Advice("The mark is in doubt.", "Set {decimal}.", [".", ","])
    >>> advice, advice.options, advice.naming({"decimal": "--decimal"})
    ('The mark is in doubt. Set decimal.', ('decimal',), 'The mark is in doubt. Set --decimal.')
    """

    finding: str
    options: tuple[str, ...]
    candidates: tuple[str | int, ...]
    _cure: str

    def __new__(cls, finding: str, cure: str, candidates: Sequence[str | int] = ()) -> Self:
        """`cure` has each option in braces, and may have {candidates}. It is a template, so text
        from a file belongs in `finding`."""
        fields = [field for _, field, _, _ in Formatter().parse(cure) if field]
        options = tuple(field for field in fields if field != "candidates")
        names = {option: option for option in options}
        advice = super().__new__(cls, _worded(finding, cure, candidates, names))
        advice.finding = finding
        advice.options = options
        advice.candidates = tuple(candidates)
        advice._cure = cure
        return advice

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)

    @classmethod
    def of(cls, message: str | ValueError) -> Self | None:
        """The advice in a note or an error, if it has any."""
        text = message.args[0] if isinstance(message, ValueError) and message.args else message
        return text if isinstance(text, cls) else None

    def naming(self, names: Mapping[str, str]) -> str:
        """The text, with the options called by these names, such as flags or controls."""
        called = {option: names.get(option, option) for option in self.options}
        return _worded(self.finding, self._cure, self.candidates, called)


def _worded(
    finding: str, cure: str, candidates: Sequence[str | int], names: Mapping[str, str]
) -> str:
    return f"{finding} {cure.format(candidates=listed(candidates, _MOST_LISTED), **names)}"
