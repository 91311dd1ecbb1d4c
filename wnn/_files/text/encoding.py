"""From bytes to UTF-8 with one kind of line end."""

import codecs
import re
from mmap import mmap

import numpy as np

from wnn._basics.advice import Advice

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In order of preference, where the detector cannot tell them apart.
_CODE_PAGES = [
    *("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874"),
    *("cp932", "gb18030", "cp949", "big5", "euc_jp", "koi8_r", "cp850", "mac_roman"),
]
# The start of a file shows whether it is binary, and how its lines end.
_HEAD_BYTES = 64 * 2**10
# Letters beyond ASCII may be rare, so more of the file is searched for them.
_SEARCHED_BYTES = 4 * 2**20
# Fixed-width exports leave a few zero bytes. Text has at most one control code in this many bytes.
_BYTES_PER_CONTROL_CODE = 50
# In UTF-16, digits leave more than this share of the high bytes zero.
_ZERO_HIGH_BYTE_SHARE = 0.4
# Less than this share of the low bytes are zero.
_ZERO_LOW_BYTE_SHARE = 0.05
# The detector gives up on short text, so it sees the words this many times.
_SAMPLE_REPEATS = 8
_FIRST_BEYOND_ASCII = 128
# Python's "surrogateescape" turns a byte that it cannot decode into this code plus the byte.
_SURROGATE_BASE = 0xDC00
# DOS ends a text file with Ctrl-Z.
_END_OF_FILE = b"\x1a"
_UNDEFINED_IN_CP1252 = re.compile(rb"[\x81\x8d\x8f\x90\x9d]")
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def to_utf8(content: bytes, encoding: str | None, notes: list[str]) -> bytes:
    encoding = encoding or _marked(content)
    if encoding is None and not _is_utf8(content):
        _refuse_binary(content)
        if _is_mostly_utf8(content):
            notes.append("The text is UTF-8 but for stray bytes, which were read as Latin-1.")
            return to_utf8(_without_stray_bytes(content), None, notes)
        encoding = _code_page(content)
        finding = f"The text is not UTF-8; read it as {encoding}."
        notes.append(Advice(finding, "If names look wrong, set {encoding}."))
    if encoding:
        try:
            content = content.decode(encoding).encode()
        except LookupError:
            raise ValueError(f"Unknown encoding {encoding!r}.") from None
        except UnicodeError as error:
            finding = f"The file is not {encoding} text ({error})."
            raise ValueError(Advice(finding, "Set {encoding}.")) from None
    _refuse_binary(content)
    if b"\0" in content:
        content = content.replace(b"\0", b"")
    while content.startswith(codecs.BOM_UTF8):
        content = content[len(codecs.BOM_UTF8) :]
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content.removesuffix(_END_OF_FILE)


def is_plain_ascii(content: mmap) -> bool:
    """Whether it can be read without `to_utf8`, which Windows line ends do not need."""
    codes = np.frombuffer(content, np.uint8)
    head = content[:_HEAD_BYTES]
    if re.search(rb"\r[^\n]", head) or content[-1:] == _END_OF_FILE:
        return False
    return bool(codes.max() < _FIRST_BEYOND_ASCII and codes.min() >= ord("\t"))


def _refuse_binary(content: bytes) -> None:
    head = content[:_HEAD_BYTES]
    if _BYTES_PER_CONTROL_CODE * len(_CONTROL.findall(head)) > len(head):
        raise ValueError(
            "The file is not text, nor a workbook, Parquet, Feather, NumPy, MATLAB, IDX, PNG "
            "or JPEG file. Save it as CSV."
        )


def _marked(content: bytes) -> str | None:
    for mark, name in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return name
    # Digits in unmarked UTF-16 leave every other byte zero.
    even, odd = content[0:_HEAD_BYTES:2], content[1:_HEAD_BYTES:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        often_zero = high.count(0) > _ZERO_HIGH_BYTE_SHARE * len(high)
        if often_zero and low.count(0) < _ZERO_LOW_BYTE_SHARE * len(low):
            return name
    return None


def _is_utf8(content: bytes) -> bool:
    try:
        return content.isascii() or bool(content.decode())
    except UnicodeDecodeError:
        return False


def _is_mostly_utf8(content: bytes) -> bool:
    text = content[:_SEARCHED_BYTES].decode(errors="replace")
    broken = text.count("\ufffd")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    intact = beyond_ascii - broken
    return intact > 2 * broken


def _without_stray_bytes(content: bytes) -> bytes:
    latin = {_SURROGATE_BASE + byte: byte for byte in range(_FIRST_BEYOND_ASCII, 256)}
    return content.decode(errors="surrogateescape").translate(latin).encode()


def _code_page(content: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits tell the detector nothing, so it sees the words alone.
    words = dict.fromkeys(re.findall(rb"[^\s,;\"]+", content[:_SEARCHED_BYTES]))
    sample = b" ".join(word for word in words if not word.isascii())[:_HEAD_BYTES]
    high = sum(byte >= _FIRST_BEYOND_ASCII for byte in sample)
    if high < len(sample) / 2 and not _UNDEFINED_IN_CP1252.search(content):
        # A few accents among Latin letters are too little for the detector to go on, so take
        # cp1252, unless that would put signs in the middle of words.
        text = sample.decode("cp1252")
        if not re.search(r"[a-zA-Z][¹³¿¾¼£¥¯ŒœŸ]|[£³¯¿Œ][a-z]|[ƒ†‡ˆ‰‚„][a-z]", text):
            return "cp1252"
    matches = from_bytes(b" ".join([sample] * _SAMPLE_REPEATS), cp_isolation=_CODE_PAGES)
    best = matches.best()
    if best is None:
        finding = "The file's text encoding cannot be told."
        raise ValueError(Advice(finding, "Set {encoding}, or save as UTF-8."))
    return min(best.could_be_from_charset, key=_CODE_PAGES.index)
