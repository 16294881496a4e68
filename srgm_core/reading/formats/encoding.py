"""Bytes to text."""

import codecs
import re
from itertools import islice

import charset_normalizer

from srgm_core.messages import InputError, msg
from srgm_core.reading import vocabulary
from srgm_core.reading.meanings import kinds
from srgm_core.reading.options import File

LEGACY_ENCODINGS = (
    "cp1252",
    "cp932",
    "euc_jp",
    "cp1250",
    "cp1251",
    "gb18030",
    "cp949",
    "cp950",
    "cp1254",
    "mac_roman",
    "cp850",
)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 2**16
_MOST_UNPRINTABLE = 0.02  # of the characters; a file with more is not text
_LINES_SAMPLED = 300


def decode(file: File, encoding: str | None) -> tuple[str, str]:
    """The file's text, and the name of its encoding."""
    content = file.content
    encoding = encoding or _marked(content)
    try:
        if encoding is None:
            try:
                text = content.decode()
                encoding = "utf-8"
            except UnicodeDecodeError:
                encoding = _legacy(content)
                text = content.decode(encoding, "replace")
        else:
            text = content.decode(encoding, "replace")
    except (LookupError, ValueError):
        known = ["utf-8", "utf-16", *LEGACY_ENCODINGS]
        raise InputError(msg("“{name}” is not an encoding. Choose from {known}.", name=encoding, known=known)) from None
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    start = text[:_SAMPLE]
    unprintable = len(re.findall("[\x00-\x08\x0e-\x1a\ufffd]", start))
    if unprintable > _MOST_UNPRINTABLE * len(start) or start.startswith("%PDF"):
        raise InputError(
            msg("{name} is not text or a workbook that can be read. Export it as CSV, xlsx or JSON.", name=file.name)
        )
    return text, encoding


def _marked(content: bytes) -> str | None:
    """The encoding that a byte-order mark, the place of zero bytes or an escape sequence gives away."""
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    even_zeros = content[:_SAMPLE:2].count(0)
    odd_zeros = content[1:_SAMPLE:2].count(0)
    if max(even_zeros, odd_zeros) > max(min(len(content), _SAMPLE) / 20, 4 * min(even_zeros, odd_zeros)):
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return "iso2022_jp" if b"\x1b$B" in content[:_SAMPLE] else None


def _legacy(content: bytes) -> str:
    """The code page in which the most tracker words appear; failing that, the one whose text looks most natural."""
    lines = re.finditer(rb"(?m)^[\x00-\x09\x0b-\x7f]*+[\x80-\xff].*", content)
    sample = b"\n".join(line[0] for line in islice(lines, _LINES_SAMPLED))[:_SAMPLE]
    texts = {name: sample.decode(name, "replace") for name in ("utf-8", *LEGACY_ENCODINGS)}
    non_ascii = {name: len(re.findall("[^\x00-\x7f]", text)) for name, text in texts.items()}
    # A field cut in mid-character spoils a few bytes of an otherwise sound file.
    texts = {name: text for name, text in texts.items() if text.count("\ufffd") <= non_ascii[name] / 20}
    if "utf-8" in texts:
        return "utf-8"
    scores = {name: _count_known_words(text) for name, text in texts.items()}
    best = [name for name, score in scores.items() if score == max(scores.values())]
    for name in best:
        if name in ("cp932", "euc_jp") and len(re.findall("[ぁ-んァ-ヶ]", texts[name])) > non_ascii[name] / 8:
            return name
    # Western text has its accented letters singly among plain ones.
    if "cp1252" in best and not re.search("[^\x00-\x7f]{4}|[a-z][³¹¿œŸ¾][a-z]", texts["cp1252"]):
        return "cp1252"
    guess = charset_normalizer.from_bytes(sample, cp_isolation=best).best()
    return guess.encoding if guess else best[0]


def _count_known_words(text: str) -> int:
    cells = {cell for cell in re.split(r'[,;\t|"\r\n]', text) if len(cell) < 40 and not cell.isascii()}
    tests = (vocabulary.is_known, kinds.looks_like_defect, kinds.looks_rejected)
    return sum(any(test(cell) for test in tests) for cell in cells if re.fullmatch(r"[\w\s/()（）]+", cell))
