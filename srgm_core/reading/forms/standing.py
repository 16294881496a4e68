"""Which defects are still open, and which are severe, in the trackers' and ledgers' own words."""

import re
from dataclasses import dataclass

import numpy as np

from srgm_core.reading import tracker_words, vocabulary
from srgm_core.reading.account import having, value_counts
from srgm_core.reading.cells.dates import Days
from srgm_core.reading.options import ReadOptions, Role
from srgm_core.reading.table import NOTHING, Mask, Table

_STILL_OPEN = re.compile(
    r"\b(not|un(resolved|fixed|confirmed)|re ?open\w*|open(ed)?|new|to ?do|to be|in progress|pending|await\w*|waiting"
    r"|ready for|assigned|active|backlog|feedback|acknowledged|confirmed|triage\w*|review|on hold|blocked|deferred"
    r"|patch available|offen|neu|in bearbeitung|ouvert|nouveau"
    r"|en cours|abiert[oa]|nuev[oa]|abert[oa]|nov[oa]|открыт\w*|нов\w+)\b"
    r"|未|中$|待|新規|保留|再オープン|差し?戻|オープン|フィードバック|激活|新建|进行|신규|진행"
)
_CLOSED = re.compile(
    r"\b(closed?|done|resolved|fixed|verified|completed?|finished|released|won ?t (fix|do)|cancell?ed|removed|erledigt"
    r"|geschlossen|gelost|fertig|ferme\w*|resolue?|termine\w*|cerrad[oa]|resuelt[oa]|fechad[oa]|resolvid[oa]|concluid[oa]"
    r"|chius[oa]|risolt[oa]|gesloten|opgelost|zamkniet\w+|rozwiazan\w+|uzavren\w*|закрыт\w*|решен\w*|готово)\b"
    r"|完了|終了|解決|クローズ|済み?$|^完$|关闭|關閉|解决|完成|완료|해결|닫힘|종료"
)
_SEVERE = re.compile(
    r"\b(block(er|ing)?|critical|crash|fatal|show ?stopper|highest|very high|urgent|immediate|emergency|catastrophic"
    r"|(p|s|sev|severity) ?[01]|kritisch|blockierend|absturz|dringend|sofort|hochste|bloquante?|critique|critic[oa]"
    r"|bloquea\w+|urgente|immediata?|i[nm]+ediat[oa]|блокир\w+|критич\w+|срочн\w+|немедленн\w+)\b"
    r"|^[sa01]( |$|ランク)|致命|重大|最高|最重要|緊急|至急|急いで|今すぐ|ブロッ|クリティカル|クラッシュ|システム停止"
    r"|严重|紧急|阻塞|崩溃|긴급|치명|즉시"
)
_HIGH = re.compile(r"\b(high|serious|severe|hoch|haute?|alt[oa]|высок\w+)\b|^(高|高め|高い|大|重要|重)$|높음")
_MILD = re.compile(
    r"\b(major|minor|normal\w*|medium|moderate|low(est)?|trivial|cosmetic|tweak|text|(p|s|sev|severity) ?[2-5]|niedrig"
    r"|mittel|bas(se)?|moyen(ne)?|medi[oa]|baj[oa]|baix[oa]|низк\w+|нормальн\w+|средн\w+)\b"
    r"|^[b-e2-5]( |$|ランク)|^(中|低|小|軽)|通常|普通|一般|メジャー|マイナー|보통|낮음"
)
_MOST_VALUES = 200


@dataclass(frozen=True, eq=False)
class Marking:
    """Rows of the table, and the values of a column that marked them."""

    rows: Mask
    column: str | None = None
    values: tuple[str, ...] = ()


def open_rows(table: Table, columns: dict[Role, str], options: ReadOptions, closed: Days | None) -> Marking | None:
    """The rows that the export shows as open. None if it cannot tell.

    A status decides where there is one. One that is not known is closed if most of its rows have a closing date.
    """
    undated = None if closed is None else np.isnat(closed)
    if (column := columns.get(Role.STATUS)) is not None:
        values = _open_values(table, column, undated) if options.open_values is None else tuple(options.open_values)
        if values is not None:
            rows = having(table, column, set(values))
            return Marking(np.where(table.given(column), rows, True if undated is None else undated), column, values)
    if undated is not None:
        return Marking(undated)
    if (column := columns.get(Role.RESOLUTION)) and vocabulary.words(column) in ("resolution", "解決状況"):
        return Marking(~table.given(column) | table.where(column, lambda cell: says_open(cell) is True))
    return None


def _open_values(table: Table, column: str, undated: Mask | None) -> tuple[str, ...] | None:
    said = {value: says_open(value) for value in _values(table, column)}
    if undated is None and all(answer is None for answer in said.values()):
        return None
    for value in (value for value, answer in said.items() if answer is None):
        said[value] = undated is None or bool(undated[having(table, column, {value})].mean() >= 0.5)
    return tuple(value for value, answer in said.items() if answer)


def says_open(value: str) -> bool | None:
    text = vocabulary.words(value)
    # These come first, because "Closed - not fixed" also has a word for open.
    if re.match(r"closed|resolved", text) or vocabulary.listed(value, tracker_words.CLOSED_STATUSES):
        return False
    if _STILL_OPEN.search(text) or vocabulary.listed(value, tracker_words.OPEN_STATUSES):
        return True
    if _CLOSED.search(text) or vocabulary.means_rejected(value):
        return False
    return None


def severe_rows(table: Table, columns: dict[Role, str], options: ReadOptions) -> Marking | None:
    """The rows at the top of the log's scale of severity or priority. None if it has no scale that is known.

    "High" is the top only where nothing higher occurs. Without such a column, labels such as "critical" serve.
    """
    for role in (Role.SEVERITY, Role.LABELS):
        if (column := columns.get(role)) is None:
            continue
        if options.severe_values is not None:
            values = tuple(options.severe_values)
        else:
            texts = {value: vocabulary.words(value) for value in _values(table, column)}
            if role is Role.LABELS:
                texts = {value: text for value, text in texts.items() if _is_rating(text)}
            values = _at_the_top(texts) or _matching(texts, _HIGH)
            mild = any(vocabulary.listed(value, tracker_words.NOT_SEVERE) for value in texts)
            if not (values or mild or _matching(texts, _MILD)):
                continue
        return Marking(having(table, column, set(values)), column, values)
    return None


def severity_column(columns: dict[Role, str]) -> str | None:
    """The column whose values the user picks from."""
    return columns.get(Role.SEVERITY) or columns.get(Role.LABELS)


def _at_the_top(texts: dict[str, str]) -> tuple[str, ...]:
    """Mantis's "major" is listed as severe, but Jira's is the middle of its scale."""
    worded, mild = _matching(texts, _SEVERE), _matching(texts, _MILD)
    return tuple(v for v in texts if v in worded or (v not in mild and vocabulary.listed(v, tracker_words.SEVERE)))


def _is_rating(label: str) -> bool:
    return bool(
        re.search(
            r"priority|severity|\bprio\b|^((release )?blocker|critical|urgent|(p|s|sev) ?\d)$|優先|重大|緊急", label
        )
    )


def _matching(texts: dict[str, str], pattern: re.Pattern[str]) -> tuple[str, ...]:
    return tuple(
        value for value, text in texts.items() if pattern.search(text) and not re.search(r"\b(not|non)\b|非", text)
    )


def _values(table: Table, column: str) -> list[str]:
    return [value for value in value_counts(table, column) if value not in NOTHING][:_MOST_VALUES]
