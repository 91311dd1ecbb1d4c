"""What a column's name says about it."""

import re

SURE_LABEL = re.compile(r"(class|label|target)e?s?([ _.-]?(name|id|label|class|type))?")
LIKELY_LABEL = re.compile(r"species|variety|category|outcome|diagnosis|klasse|classe|clase|gnd")
POSSIBLE_LABEL = re.compile(r"y|y_?train|cluster|group|type")
# The surest come first.
LABEL_NAMES = (SURE_LABEL, LIKELY_LABEL, POSSIBLE_LABEL)
_WORD = re.compile(r"[A-Z]+(?![a-z])s?|[A-Z]?[a-z]+|[^\W\d_]+|#")
_ID_WORDS = {"id", "ids", "identifier", "uid", "uuid", "guid", "zip", "zipcode", "postcode"}
_NUMBERING_WORDS = {"number", "num", "no", "nr", "nbr", "n", "#", "code", "key", "serial", "idx"}
# What pandas and R call a column of row numbers.
_ROW_NAME = re.compile(r"unnamed: .+|(row[ _.]?)?index|row([ _.]?names?)?|\.\.\.1")
_RUN_TOGETHER = re.compile(r".+(id|num|number|no|nr)|id(num|number|no|nr|code)")
# Ordinary words that end as "userid" and "empno" do.
_NO_ID = re.compile(r".*(acid|lipid|[abo]id|[aeu]mid|[bg]rid|[ao]lid|uid|apid|[ai]no|[ai]num)")
# A column with such a name is a measurement, even if it counts 1, 2, 3.
_AXIS = re.compile(r"[xyzt]\d*|time|day|week|month|year|age")


def words_of(name: str | None) -> list[str]:
    """The words of a name in any spelling: CustomerId, IDNumber, customer_id."""
    return [word.lower() for word in _WORD.findall(name or "")]


def is_label_name(name: str | None) -> bool:
    return any(pattern.fullmatch((name or "").lower()) for pattern in LABEL_NAMES)


def has_label_word(name: str | None) -> bool:
    return any(map(SURE_LABEL.fullmatch, words_of(name)))


def starts_as_label(name: str | None) -> bool:
    """Whether it is like TARGET_flag. "Class" starts the names of too many features to count."""
    return words_of(name)[:1] in (["target"], ["label"])


def is_named_after(name: str | None, other: str | None) -> bool:
    # A name of one or two letters would be found in others by chance.
    return other is not None and len(other) > 2 and other.lower() in (name or "").lower()


def says_id(name: str | None) -> bool:
    return not _ID_WORDS.isdisjoint(words_of(name))


def may_number_rows(name: str | None) -> bool:
    """Whether it is like EmployeeNumber or userid. It may still be a count: the values decide."""
    words = words_of(name)
    plain = (name or "").lower()
    run_together = _RUN_TOGETHER.fullmatch(plain) and not _NO_ID.fullmatch(plain)
    ending = bool(words) and words[-1] in _NUMBERING_WORDS and words != ["n"]
    return bool(ending or run_together or _ROW_NAME.fullmatch(plain))


def is_axis_name(name: str | None) -> bool:
    return _AXIS.fullmatch((name or "").lower()) is not None
