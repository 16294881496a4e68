"""One date in any usual spelling."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date
from functools import cache

from babel.dates import get_month_names

from srgm_core.caching import cached_by_text

CLOCK = r"[0-9]{1,2}(?::[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?|時(?:[0-9]{1,2}分)?(?:[0-9]{1,2}秒)?)"
CLOCK_MARK = "\x1e"
"""Stands where the time of day was, so that the many times of one day make a single spelling."""

ORDERS = ("dmy", "mdy", "ymd")
LEAP_YEAR = 2000
_CENTURY_PIVOT = 69  # two-digit years run from 1969 to 2068, as in POSIX

_LANGUAGES = ["de", "fr", "es", "pt", "it", "nl", "pl", "cs", "sv", "da", "nb", "fi", "tr", "ru", "uk", "hu"]
_LANGUAGES += ["sk", "ro", "ca", "bg", "el", "id"]
_CHINESE_MONTHS = ["一", "二", "三", "四", "五", "六", "七", "八", "九", "十", "十一", "十二"]
_ERAS = {"令和": 2018, "令": 2018, "r": 2018, "平成": 1988, "平": 1988, "h": 1988, "昭和": 1925, "昭": 1925, "s": 1925}
_ERA = re.compile(rf"^({'|'.join(_ERAS)})\.? ?(\d\d?|元)(?=\s*[年./-])")
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "jst": 9, "kst": 9, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "bst": 1}
_ZONES |= {"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7}
_AFTER_CLOCK = re.compile(
    rf"{CLOCK_MARK}\s*(?:[ap]\.? ?m\b\.?|[πμ]\.?μ\.?|午[前後]|uhr|hs?\b)?\s*({'|'.join(_ZONES)})?"
    r"\s*(?:([-+−])(\d\d?):?(\d\d)?(?!\d))?"
    r"(?:\s*\b(?!o[cku]t|sep?t)[a-z]{1,3}[tk]\b|\s*utc\b)?"  # any other zone's name, but not a month's
)
_AFTERNOON = re.compile(r"(?<![a-z])p\.? ?m\b|μ\.?μ|午後|下午|오후")
_MORNING = re.compile(rf"{CLOCK_MARK}\s*a\.? ?m\b|午前|上午|오전")
_NUMERIC = re.compile(r"(?<![\d.])(\d{1,4}) ?([-/.年년 ]) ?(\d\d?) ?[-/.月월 ] ?(\d{1,4})(?!\d)")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:[t _]?(?:\d{4}|\d{6})z?|[t ]\x1e)?")
_FILLER = re.compile(
    r"\(.*?\)|\[.*?\]|.曜日?|星期.|.요일|午[前後]|[上下]午|오[전후]|(?<=\d)(st|nd|rd|th|er|t)(?![a-z])|[日일頃\x1e,.;]"
    r"|\b(at|um|klo?|de|del|of|a|à|às|г|(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?)\b"
)
# Without a year, any word beside a number could be a month in some language.
_ENGLISH_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_YEARLESS = re.compile(
    rf"(\d\d?[-/]\d\d?|\d\d?\.\d\d?\.|\d\d?[月월] ?\d\d?[日일]?|\d\d?(st|nd|rd|th|\.)?[-/ ]{_ENGLISH_MONTH}"
    rf"|{_ENGLISH_MONTH}[-/ ]\d\d?(st|nd|rd|th)?)(?=$|[ (,])"
)
_OTHER_CLOCK = re.compile(r"(?<=\d\d),? (?:[^\W\d]{1,3}\.? )?\d\d?(?:\.| ?h ?)\d\d(?:\.\d\d| min \d\d s)?$")


@dataclass(frozen=True)
class Spelling:
    days: tuple[date | None, date | None, date | None]
    """The date if read in each of `ORDERS`."""
    depends_on_order: bool
    offset: int | None = None
    """Minutes ahead of UTC."""
    afternoon: bool | None = None
    """None on a 24-hour clock."""


@cached_by_text
def parse_date(cell: str) -> Spelling | None:
    """The date in a cell, or None if there is none."""
    if not 5 <= len(cell) <= 80:
        return None
    text = " ".join(unicodedata.normalize("NFKC", cell).replace(CLOCK_MARK, "0:00").casefold().split()).strip("'=\"")
    text = re.sub("[‐‑–—−ー]", "-", text)
    text = re.sub(CLOCK, CLOCK_MARK, text, count=1)
    text = re.sub(r"\(((?:gmt|utc)[-+][\d:]+)\)", r"\1", text)
    if len(re.findall(r"\d+", text)) > 3:  # more numbers than a date has
        text = _OTHER_CLOCK.sub(f" {CLOCK_MARK}", text)
    afternoon = _is_afternoon(text)
    offset = None
    if zone := _AFTER_CLOCK.search(text):
        name, sign, hours, minutes = zone.groups()
        if sign:
            offset = (1 if sign == "+" else -1) * (60 * int(hours) + int(minutes or 0))
        elif name:
            offset = 60 * _ZONES[name]
        text = f"{text[: zone.start()]}{CLOCK_MARK}{text[zone.end() :]}"
    text = _ERA.sub(_western_year, text)
    readings = _readings(text)
    days = [_valid(*reading) if reading else None for reading in readings]
    if not any(days):
        return None
    dmy, mdy, ymd = days * 3 if len(days) == 1 else days
    return Spelling((dmy, mdy, ymd), len(days) > 1, offset, afternoon)


@cached_by_text
def parse_yearless(cell: str) -> Spelling | None:
    """A day and month such as 1/9, 9 Jan or 1月9日, as a date in `LEAP_YEAR`."""
    text = unicodedata.normalize("NFKC", cell[:40]).replace(CLOCK_MARK, "0:00").casefold()
    if not (match := _YEARLESS.match(text)) or parse_date(cell):
        return None
    day = match[0]
    rest = text[match.end() :]
    if re.search("[月월]", day):
        return parse_date(f"{LEAP_YEAR}年{day}{rest}")
    mark = re.search(r"(?<=\d)[-/.](?=\d)", day)
    return parse_date(f"{day.rstrip('.')}{mark[0] if mark else ' '}{LEAP_YEAR}{rest}")


def parse_month(cell: str) -> date | None:
    """The first day of a month written as 2024-03, 2024年3月, 03/2024 or Mar 2024."""
    text = unicodedata.normalize("NFKC", cell[:40]).casefold()
    if match := re.fullmatch(r"(\d{4}) ?[-/年] ?(\d\d?)月?", text):
        return _valid(match[1], match[2], "1")
    if match := re.fullmatch(r"(\d\d?)[-/](\d{4})", text):
        return _valid(match[2], match[1], "1")
    match = re.fullmatch(r"([^\W\d]{3,})\.?[- ](\d{4})", text)
    return _valid(match[2], _month(match[1]), "1") if match else None


def _western_year(era: re.Match[str]) -> str:
    """The year that a year of a Japanese era stands for. 元 is an era's first."""
    year_of_era = 1 if era[2] == "元" else int(era[2])
    return str(_ERAS[era[1]] + year_of_era)


def _is_afternoon(text: str) -> bool | None:
    if _AFTERNOON.search(text):
        return True
    return False if _MORNING.search(text) else None


def _readings(text: str) -> list[tuple[str, str, str] | None]:
    """Year, month and day: once, or for each of `ORDERS` where the spelling leaves that open."""
    if compact := _COMPACT.fullmatch(text):
        return [(compact[1], compact[2], compact[3])]
    if named := re.match(r"(\d\d?)[-/](\d\d?|十?\w)[月월][-/](\d+)", text):  # Jira in East Asian languages
        month = str(_CHINESE_MONTHS.index(named[2]) + 1) if named[2] in _CHINESE_MONTHS else named[2]
        return [(named[3], month, named[1])]
    if named := re.search(r"(\d\d?)[ /](?:thg|tháng) (\d\d?)[,/ ]+(\d+)", text):  # Vietnamese
        return [(named[3], named[2], named[1])]
    numeric = _NUMERIC.search(text)
    if numeric and not _FILLER.sub("", f"{text[: numeric.start()]} 0{text[numeric.end() :]}").strip(" 0"):
        first, mark, second, third = numeric.groups()
        if len(first) == 4 or mark in "年년":
            return [(first, second, third)]
        year_first = (first, second, third) if len(third) < 3 else None
        return [(third, second, first), (third, first, second), year_first]
    numbers = re.findall(r"\d+", text)
    names = re.findall(r"[^\W\d_]{3,}", text) if len(numbers) == 2 else []
    month = next(filter(None, map(_month, reversed(names))), "") if len(names) <= 3 else ""
    if not month or re.match(r"(week|wk|day|sprint)\b", text):  # "Week 1 (Jun 06)" is no day of 2006
        return []
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return [(year, month, day)]


def _valid(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    number = int(year)
    if len(year) == 2:
        number += 2000 if number < _CENTURY_PIVOT else 1900
    try:
        return date(number, int(month), int(day)) if 1900 < number < 3000 else None
    except ValueError:
        return None


@cached_by_text
def _month(name: str) -> str:
    """A month's number from its name, or from a shortening that fits only one month."""
    for code in ("en", *_LANGUAGES):
        if name in _months(code):
            return _months(code)[name]
    fitting = {number for code in _LANGUAGES for word, number in _months(code).items() if word.startswith(name)}
    return fitting.pop() if len(fitting) == 1 else ""


@cache
def _months(language: str) -> dict[str, str]:
    names = {"sept": "9", "mrz": "3"}
    for width in ("wide", "abbreviated"):
        for context in ("format", "stand-alone"):
            for number, name in get_month_names(width, context, language).items():
                word = re.sub(r"^(de |d’)", "", name.casefold().strip("."))
                names[word] = str(number)
                if language == "de":
                    names[word[:3]] = str(number)
    return names
