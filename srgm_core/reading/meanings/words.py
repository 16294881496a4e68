"""Look a value up in lists of words. A match of the whole value is certain, and a match of a part is only a hint."""

import re
import unicodedata
from functools import cached_property

from srgm_core.caching import cached_by_text
from srgm_core.reading.vocabulary import words

# A value's place in its list, as in "05:Done", "2 - High", "P1-Immediate" or "Critical (1)".
_RANK = r"(?:(?:p|s|sev|severity|prio|priority|level|lv) ?)?\d{1,3}"
_RANKED = re.compile(rf"^(?:{_RANK} ?(?=[^\W\d])|[a-e] )|(?<=[^\W\d]) {_RANK}$")
_NEGATION = re.compile(r"\b(not?|non|un|kein|nicht|pas|não|nao)\b|未|非|以外|ではない|でない|なし|無し")


class Words:
    """`common` words are also looked for inside a longer value. A tracker's `stock` words count only as a whole."""

    def __init__(self, common: str, *stock: str) -> None:
        self._common = common
        self._stock = stock

    def has(self, value: str) -> bool:
        """Whether the value is one of the words, with or without a number that ranks it."""
        text = words(value)
        return _joined(text) in self._whole or _joined(unranked(text)) in self._whole

    def found_in(self, value: str) -> bool:
        return bool(self.pattern.search(words(value)))

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """Matches a common word in the text that `words` gives. Chinese, Japanese and Korean have no word bounds."""
        listed = sorted(_split(self._common), key=len, reverse=True)
        spaced = "|".join(re.escape(word) for word in listed if not _is_cjk(word))
        unspaced = [re.escape(word) for word in listed if _is_cjk(word) and len(word) > 1]
        return re.compile("|".join([rf"\b(?:{spaced})\b", *unspaced]))

    @cached_property
    def _whole(self) -> frozenset[str]:
        return frozenset(_joined(word) for listed in (self._common, *self._stock) for word in _split(listed))


def unranked(text: str) -> str:
    """The text from `words` without a number that ranks it."""
    return _RANKED.sub("", text)


def is_negated(value: str) -> bool:
    return bool(_NEGATION.search(words(value)))


@cached_by_text
def parts(value: str) -> tuple[str, ...]:
    """The clauses of a value such as "Closed - Fixed" or "High: data is lost"."""
    clauses = re.split(r"\s*[-–—:;,/()、。・]\s*", unicodedata.normalize("NFKC", value[:200]))
    return tuple(part for part in clauses if part)


def _split(listed: str) -> list[str]:
    return [words(word) for word in listed.split(",") if word.strip()]


def _joined(text: str) -> str:
    """So that "WONTFIX", "won't fix" and "wont_fix" are one word."""
    return text.replace(" ", "")


def _is_cjk(word: str) -> bool:
    return any(unicodedata.east_asian_width(letter) == "W" for letter in word)
