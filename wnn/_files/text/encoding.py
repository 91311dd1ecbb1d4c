"""From bytes to UTF-8 with one kind of line end."""

import codecs
import re
from mmap import mmap

import numpy as np

_MARKS = (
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
_SAMPLE = 1 << 16
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19]")


def to_utf8(content: bytes, encoding: str | None, notes: list[str]) -> bytes:
    encoding = encoding or _marked(content)
    if encoding is None and not _is_utf8(content):
        _refuse_binary(content)
        if _is_mostly_utf8(content):
            notes.append("The text is UTF-8 but for stray bytes, which were read as Latin-1.")
            return to_utf8(_without_stray_bytes(content), None, notes)
        encoding = _code_page(content)
        notes.append(
            f"The text is not UTF-8; read it as {encoding}. If names look wrong, set encoding."
        )
    if encoding:
        try:
            content = content.decode(encoding).encode()
        except LookupError:
            raise ValueError(f"Unknown encoding {encoding!r}.") from None
        except UnicodeError as error:
            raise ValueError(f"The file is not {encoding} text ({error}). Set encoding.") from None
    _refuse_binary(content)
    if b"\0" in content:
        content = content.replace(b"\0", b"")
    while content.startswith(codecs.BOM_UTF8):
        content = content[len(codecs.BOM_UTF8) :]
    if b"\r" in content:
        content = content.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return content.removesuffix(b"\x1a")


def is_plain_ascii(content: mmap) -> bool:
    """Whether it can be read without `to_utf8`. Windows line ends can."""
    codes, head = np.frombuffer(content, np.uint8), content[:_SAMPLE]
    if re.search(rb"\r[^\n]", head) or content[-1:] == b"\x1a":
        return False
    return bool(codes.max() < 128 and codes.min() >= ord("\t"))


def _refuse_binary(content: bytes) -> None:
    # Fixed-width exports leave a few zero bytes.
    if 50 * len(_CONTROL.findall(content, 0, _SAMPLE)) > min(len(content), _SAMPLE):
        raise ValueError(
            "The file is not text, nor a workbook, Parquet, Feather, NumPy or MATLAB file. "
            "Save it as CSV."
        )


def _marked(content: bytes) -> str | None:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    # Digits in unmarked UTF-16 leave every other byte zero.
    even, odd = content[0:_SAMPLE:2], content[1:_SAMPLE:2]
    for high, low, name in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.4 * len(high) and low.count(0) < 0.05 * len(low):
            return name
    return None


def _is_utf8(content: bytes) -> bool:
    try:
        return content.isascii() or bool(content.decode())
    except UnicodeDecodeError:
        return False


def _is_mostly_utf8(content: bytes) -> bool:
    text = content[: _SAMPLE * 64].decode(errors="replace")
    broken = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - broken > 2 * broken


def _without_stray_bytes(content: bytes) -> bytes:
    latin = {0xDC00 + byte: byte for byte in range(128, 256)}
    return content.decode(errors="surrogateescape").translate(latin).encode()


def _code_page(content: bytes) -> str:
    from charset_normalizer import from_bytes

    # Digits tell the detector nothing, so it sees the words alone.
    words = dict.fromkeys(re.findall(rb"[^\s,;\"]+", content[: _SAMPLE * 64]))
    sample = b" ".join(word for word in words if not word.isascii())[:_SAMPLE]
    high = sum(byte > 127 for byte in sample)
    if high < 0.5 * len(sample) and not re.search(rb"[\x81\x8d\x8f\x90\x9d]", content):
        # Latin letters with a few accents: too little to go on, unless cp1252 gives stray signs.
        text = sample.decode("cp1252")
        if not re.search(r"[a-zA-Z][¹³¿¾¼£¥¯ŒœŸ]|[£³¯¿Œ][a-z]|[ƒ†‡ˆ‰‚„][a-z]", text):
            return "cp1252"
    matches = from_bytes(b" ".join([sample] * 8), cp_isolation=_CODE_PAGES)
    best = matches.best()
    if best is None:
        raise ValueError("The file's text encoding cannot be told. Set encoding, or save as UTF-8.")
    return min(best.could_be_from_charset, key=_CODE_PAGES.index)
