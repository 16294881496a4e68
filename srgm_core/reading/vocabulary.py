"""What the names of columns and the words in cells mean."""

import re
import unicodedata

from srgm_core.caching import cached_by_text
from srgm_core.clock import Unit
from srgm_core.reading.column_names import HEADERS
from srgm_core.reading.options import Role

# For names that are not in the table, such as "Date first reported" or "R1 defects". The first match wins.
_HINTS: dict[str, str] = {
    "planned": r"\bdue\b|deadline|\bplanned|\btarget (start|end)|予定|期限|期日|计划|計[画畫]|截止|예정|기한",
    "updated": r"updat|modif|\bchanged|更新|修改|수정 ?일",
    Role.CLOSED: r"(clos|resol|fix|complet).*(date|\bon$|\bat$)|date.*(clos|resol|fix|complet)|(完了|解決|修正|対応"
    r"|対策|解决|关闭|關閉|完成|修复|완료|해결|조치|종료) ?((年月)?日|时间|時間|일)",
    Role.FOUND: r"(creat|open|report|submit|found|detect|discover|rais).*(date|time|\bon$|\bat$)"
    r"|date.*(creat|open|report|submit|found|detect|discover|rais)|(発見|検出|摘出|発生|起票|報告|登録|作成"
    r"|受付|发现|發現|创建|提交|提出|报告|발견|등록|접수) ?((年月)?日|时间|일)",
    Role.STATUS: r"^(\w+ ){0,2}(status|state)$|^.{0,4}(ステータス|状況|状態|状态|情况)$",
    Role.SEVERITY: r"\b(severity|priority)\b|重要度|重大度|深刻度|優先度|严重|优先级"
    r"|(障害|不具合|バグ)(ランク|レベル)",
    "gap": r"between failure|inter ?failure|間隔",
    Role.EFFORT: r"\b(hrs|hours|effort|test cases)\b|工数|テスト(項目|件数|ケース)|消化",
    "other_count": r"\b(closed|fixed|resolved|open|remaining|backlog|rate|density|reopened)\b"
    r"|\b(fix|reopen|comment|vote|watch|view|attachment|retry|line|word|file|commit|change|user|link|reply|label|head"
    r"|step|case|test|pass|build|cc|duplicate|occurrence)(e?s|ers?|ed)? count\b"
    r"|修正|解決|完了|残|未|率|密度|コメント|添付|回数|合格|解决|修复|关闭|剩余|遗留|잔여|조치",
    Role.COUNT: r"\b(defects|bugs|faults|failures|errors|count|cum|cumulative)\b|(検出|発見|摘出|バグ|不具合|障害"
    r"|フォールト|缺陷).*数|件数|累[積計]|(결함|버그).*수"
    r"|^(実績 ?)?(バグ|不具合|障害|検出|発見|摘出)+( ?実績)?$",
}
_PLAN = re.compile(
    r"\b(plan(ned)?|scheduled|targets?|goal|ideal|expected|forecast(ed)?|predicted|projected|estimated?"
    r"|(upper|lower) (limit|bound))\b|(予定|計画|计划|目標|目标|予測|予想|想定|見込|見積|期待|理想|上限|下限)(?!外)"
)
_PRIORITY = re.compile(r"\bpriority\b|優先|优先")
_SOMETHING_ELSE = re.compile(
    r"\b(parent|linked|links?|epic|sprint|project|milestone|release|version|build|previous|old|original|from|assignee"
    r"|assigned|reporter|author|creator|owner|user|by|tester|developer|team|os|platform|hardware|browser|environment"
    r"|product|repo|repository|locked|sync|review|approval|sla|triage|frequency|reproducibility|likelihood)\b"
    r"|担当|者|親|環境|工程|原因|頻度|再現|频率"
)
_TESTS = re.compile(r"\b(cases|tests|executed|run|passed)\b|実施|項目|ケース")

_CUSTOM = re.compile(
    r"(?i)(?:custom field|カスタム ?フィールド|benutzerdefinierte\w* feld\w*|champs? personnalisés?|campo personali\w+"
    r"|пользовательское поле|自定义字段|사용자 ?정의 필드) ?\((.+)\)|(?:cf_|custom\.)(.+)"
)
_RUNNING = re.compile(r"\b(cum|cumul\w*|kumul\w*|ac+umul\w*|running|to date|cfc|ctc)\b|累[積計计]|通算")
_PER_INTERVAL = re.compile(r"^(fc|fault|e|tc)$|\b(new|per|daily|weekly|monthly)\b|新規|日別|週別|当日|当週")
_NAMES_DEFECTS = re.compile(
    r"\b(fc|cfc|defects?|bugs?|faults?|failures?|errors?|issues|fehler)\b|検出|発見|摘出|バグ|不具合|障害"
    r"|フォールト|缺陷|결함|버그"
)
_TOTAL = re.compile(
    r"^((grand|sub) ?)?(totals?|sum|summe|gesamt|insgesamt|totale|average|итого|合計|総計|小計|計|累計|平均|合计"
    r"|总计|합계)"
    r"( \d+ ?\w*|( number)?( of)? (failures|faults|defects|bugs|errors|issues|count)|件数)?$"
    r"|^(第?\d*[週月][目間度]?)[合小累]?計$|^((w|wk|week|month|sprint) ?\d*|weekly|monthly) (sub ?)?totals?$"
)
_EXAMPLE = re.compile(
    r"(例|(記入|記載|記述|入力|作成)例|見本|サンプル|示例|样例|예시|example|sample|beispiel|exemple|e g) ?\d?"
)
_HARD = re.compile(r"^(1|true|yes|y|x|hard|difficult|high|ja|はい|難|困難|難しい|高|○|〇|◯|✓)$")
_UNITS = {
    Unit.SECOND: r"\b(sec|secs|seconds?|s)\b|秒",
    Unit.MINUTE: r"\b(min|mins|minutes?)\b",
    Unit.HOUR: r"\b(h|hrs?|hours?)\b",
    Unit.WEEK: r"\b(weeks?|woche|kw|semaine|semana)\b|週",
    Unit.MONTH: r"\b(months?|monat|mois|mes)\b|月",
    Unit.DAY: r"\b(days?|tag|jour|dia)\b|日",
}
_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])")
_BETWEEN_WORDS = re.compile(r"[^\w#]+|_")


@cached_by_text
def words(text: str) -> str:
    """Text as lower-case words of ordinary width, without accents or punctuation."""
    if text.isascii():  # the same, but quicker
        return " ".join(_BETWEEN_WORDS.split(_CAMEL_CASE.sub(" ", text[:200]).lower())).strip()
    spaced = _CAMEL_CASE.sub(" ", unicodedata.normalize("NFKC", text[:200]))
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", spaced.casefold()))
    return " ".join(_BETWEEN_WORDS.split(unicodedata.normalize("NFC", bare))).strip()


def key_for(name: str) -> str:
    """Names of components match whatever their case, width and spacing."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _key(text: str) -> str:
    return re.sub(r"(?<=.)(年月日|日時|日付)$", "日", words(text).replace(" ", ""))


_KNOWN = {
    _key(name): (meaning, rank) for meaning, names in HEADERS.items() for rank, name in enumerate(names.split(","))
}
HINTED = 1000
"""The rank of a meaning that was only guessed from a part of the name."""
_CUSTOM_PENALTY = HINTED // 2
"""What is added to the rank of a custom field, so that the tracker's own field is preferred."""


@cached_by_text
def meaning_of(header: str) -> tuple[str, int] | None:
    """What a column of this name holds, and how strongly the name is preferred for it (lower is stronger)."""
    known = _named_for(header)
    if says_planned(header) and (known is None or known[0] in (Role.COUNT, Role.EFFORT)):
        return "planned", HINTED
    if known == (Role.COUNT, HINTED) and _TESTS.search(words(header)) and not names_defects(header):
        return "other_count", HINTED
    if known in ((Role.STATUS, HINTED), (Role.SEVERITY, HINTED)) and names_something_else(header):
        return None
    return known


def bare_name(header: str) -> str:
    """Without what a tracker puts around a field's name, such as "Custom field (...)"."""
    name = unicodedata.normalize("NFKC", header[:200]).strip()
    if custom := _CUSTOM.fullmatch(name):
        name = custom[1] or custom[2]
    return re.sub(r"(?i)^(fields\.)?(system\.|microsoft\.vsts\.\w+\.)?", "", name)


def _named_for(header: str) -> tuple[str, int] | None:
    name = bare_name(header)
    custom = _CUSTOM.fullmatch(unicodedata.normalize("NFKC", header[:200]).strip())
    for candidate in (name, re.sub(r"[(\[【].*?[)\]】]", "", name), re.sub(r"\.name$", "", name)):
        if known := _KNOWN.get(_key(candidate)):
            role, rank = known
            # A team's own date of discovery beats the tracker's, but its other fields do not.
            if custom and role != Role.FOUND:
                rank += _CUSTOM_PENALTY
            return role, rank
    text = words(name)
    return next(((meaning, HINTED) for meaning, hint in _HINTS.items() if re.search(hint, text)), None)


def meaning(header: str) -> str:
    """What a column of this name holds, or "" if the name says nothing."""
    known = meaning_of(header)
    return known[0] if known else ""


def is_known(header: str) -> bool:
    """Whether the whole name is in the vocabulary, and not only a part of it."""
    known = meaning_of(header)
    return known is not None and known[1] < HINTED


def says_planned(name: str, *, only: bool = False) -> bool:
    """Whether it names a plan, a target or a prediction, as against what happened; with `only`, and nothing else."""
    match = _PLAN.fullmatch if only else _PLAN.search
    return bool(match(words(name)))


def means_actual(value: str) -> bool:
    return words(value) in ("actual", "actuals", "実績", "实际")


def says_cumulative(header: str) -> bool | None:
    """Whether a name promises running totals (True) or an amount for each interval (False)."""
    text = words(header)
    if _RUNNING.search(text):
        return True
    return False if _PER_INTERVAL.search(text) else None


def unit_in(header: str) -> Unit | None:
    text = words(header)
    return next((unit for unit, pattern in _UNITS.items() if re.search(pattern, text)), None)


def names_defects(header: str) -> bool:
    """Whether the name of a count says that it counts defects."""
    return bool(_NAMES_DEFECTS.search(words(header)))


def names_priority(header: str) -> bool:
    """Whether a column of severities is one of priorities, which say how soon to fix and not how bad it is."""
    known = meaning_of(header)
    if known is None or known[1] >= HINTED:
        return bool(_PRIORITY.search(words(header)))
    return known[1] % _CUSTOM_PENALTY >= _KNOWN["priority"][1]


def names_something_else(header: str) -> bool:
    """Whether the name shows that it is not about the defect's own state, as "Parent status" and "Assignee" do."""
    return bool(_SOMETHING_ELSE.search(words(header)))


def means_example(value: str) -> bool:
    """Whether it marks a row or a sheet that only shows how to fill the form in."""
    return bool(_EXAMPLE.fullmatch(words(value)))


def means_total(value: str) -> bool:
    return bool(_TOTAL.search(re.sub(r"(?<=\W|[^\x00-\x7f]) (?=[^\x00-\x7f])", "", words(value))))


def means_whole_product(component: str) -> bool:
    return words(component) in ("all", "all modules", "overall", "全体", "全機能", "全モジュール")


def means_yes(value: str) -> bool:
    return value.casefold() in ("1", "true", "yes", "y", "x", "ja", "はい", "○", "〇", "◯", "✓", "是")


def means_hard(value: str) -> bool:
    return bool(_HARD.search(unicodedata.normalize("NFKC", value).casefold()))
