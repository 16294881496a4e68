"""The words that trackers and teams commonly use. They are compared without case, accents, spaces or punctuation.

A word belongs here only if it means the same to every team. Any other is a guess, which the user can confirm.
"""

OPEN = """
    open, opened, new, reopen, reopened, unresolved, unfixed, not fixed, not resolved, not started, unconfirmed, to do,
    to be fixed, in progress, in work, wip, doing, started, unstarted, unscheduled, pending, waiting, awaiting,
    assigned, active, backlog, product backlog, feedback, acknowledged, confirmed, triage, triaged, needs triage,
    untriaged, review, in review, under review, code review, in test, in testing, testing, in qa, retest,
    ready for test, ready for testing, ready for qa, ready for review, ready for retest, in development,
    selected for development, on hold, blocked, deferred, postponed, patch available, submitted, proposed, committed,
    investigating, incomplete, need info, needs info, more info needed, to be discussed, waiting for support,
    waiting for customer, offen, neu, in bearbeitung, in arbeit, zu erledigen, wiedereröffnet, ouvert, ouverte, nouveau,
    en cours, à faire, rouvert, abierto, abierta, nuevo, nueva, en curso, en progreso, por hacer, tareas por hacer,
    reabierto, reabierta, pendiente, aberto, aberta, novo, nova, em andamento, a fazer, reaberto, aperto, da fare,
    открыт, открыта, открыто, новый, новая, в работе, переоткрыт, к выполнению, 新規, 未対応, 未着手, 未処理, 未解決,
    未完了, 未修正, 未確認, 起票, 受付, 受付済, 受付済み, 対応中, 処理中, 進行中, 修正中, 調査中, 解析中, 作業中,
    確認中, 検証中, テスト中, レビュー中, 対応待ち, 修正待ち, 確認待ち, 検証待ち, レビュー待ち, 保留, 保留中, オープン,
    再オープン, 差し戻し, 差戻, 差戻し, フィードバック, アクティブ, 激活, 新, 接受/处理, 新建, 打开, 重新打开, 待处理,
    待修复, 待验证, 待办, 处理中, 修复中, 进行中, 未解决, 挂起, 신규, 진행, 진행 중, 열림, 미해결, 해야 할 일"""

CLOSED = """
    closed, close, done, resolved, fixed, verified, complete, completed, finished, released, fix released, won't fix,
    will not fix, won't do, cannot reproduce, can't reproduce, works for me, obsolete, expired, canceled, cancelled,
    removed, erledigt, geschlossen, gelöst, fertig, behoben, fermé, fermée, résolu, résolue, terminé, terminée, cerrado,
    cerrada, resuelto, resuelta, finalizado, finalizada, hecho, listo, fechado, fechada, resolvido, resolvida,
    concluído, concluída, chiuso, chiusa, risolto, risolta, completato, gesloten, opgelost, gereed, zamknięty,
    zamknięte, rozwiązany, rozwiązane, gotowe, uzavřeno, закрыт, закрыта, закрыто, решен, решена, решено, готово, 完,
    済, 済み, 完了, 完了済, 完了済み, 終了, 解決, 解決済, 解決済み, クローズ, クローズ済, クローズ済み, 処理済,
    処理済み, 対応済, 対応済み, 対応完了, 修正済, 修正済み, 修正完了, 検証済, 検証済み, 検証完了, 确认关闭, 关闭, 關閉,
    已关闭, 已關閉, 已解决, 已解決, 已修复, 已验证, 完成, 已完成, 완료, 해결, 해결됨, 닫힘, 종료"""

# The categories that Jira and Azure DevOps sort every status into.
OPEN_CATEGORIES = """
    new, to do, undefined, no category, indeterminate, in progress, proposed, triage, backlog, unstarted, started,
    por hacer, tareas por hacer, en curso, zu erledigen, aufgaben, in arbeit, à faire, en cours, itens pendentes,
    a fazer, em andamento, da fare, da completare, in corso, к выполнению, в работе, 作業前, 未着手, 進行中, 待办,
    正在进行, 处理中, 해야 할 일, 진행 중"""
CLOSED_CATEGORIES = """
    done, complete, completed, resolved, removed, canceled, listo, hecho, fertig, erledigt, terminé, itens concluídos,
    concluído, completato, готово, выполнено, 完了, 完成, 완료"""

# The top of a scale of severity or priority.
SEVERE = """
    block, blocker, blocking, release blocker, critical, crash, fatal, showstopper, show stopper, highest, very high,
    urgent, immediate, emergency, catastrophic, unbreak now, p0, p1, s0, s1, sev 0, sev 1, severity 0, severity 1,
    priority 0, priority 1, kritisch, blockierend, absturz, dringend, sofort, höchste, sehr hoch, bloquant, bloquante,
    critique, crítico, crítica, bloqueante, bloqueador, bloqueadora, urgente, immediata, inmediato, inmediata, imediato,
    imediata, muy alta, más alta, mais alta, la plus élevée, la plus haute, massima, 가장 높음, блокирующий,
    блокирующая, блокер, критический, критическая, критичный, срочный, немедленный, наивысший, 致命, 致命的, 重大, 最高,
    最重要, 最優先, 緊急, 至急, 急いで, 今すぐ, ブロッカー, ブロック, クリティカル, クラッシュ, システム停止, 严重,
    嚴重, 紧急, 阻塞, 崩溃, 긴급, 치명, 치명적, 즉시"""
# The top only of a scale that has nothing higher.
HIGH = """
    high, serious, severe, important, hoch, haut, haute, élevée, alto, alta, высокий, высокая, 高, 高め, 高い, 大, 重,
    높음"""
MILD = """
    major, minor, normal, medium, moderate, average, low, lowest, very low, trivial, cosmetic, tweak, text, prompt,
    suggest, p2, p3, p4, p5, s2, s3, s4, s5, sev 2, sev 3, sev 4, sev 5, severity 2, severity 3, severity 4, severity 5,
    priority 2, priority 3, priority 4, priority 5, niedrig, mittel, gering, bas, basse, moyen, moyenne, normale, medio,
    media, bajo, baja, muy baja, más baja, mais baixa, niedrigste, faible, la plus basse, la plus faible, minima,
    가장 낮음, 中等, 较低, 建议, baixo, baixa, низкий, низкая, нормальный, средний, средняя, незначительный, 中, 低, 小,
    軽, 低い, 低め, 最低, 中程度, 軽微, 軽度, 通常, 普通, 一般, メジャー, マイナー, 轻微, 提示, 次要, 보통, 낮음,
    경미"""
# Bugzilla, Mantis and Launchpad file requests for features as a degree of severity.
WISHES = "enhancement, wishlist, feature request"

DEFECTS = """
    bug, bugs, defect, defects, fault, faults, error, errors, fehler, defekt, bogue, anomalie, anomalia, défaut, errore,
    errores, erro, erros, defeito, defecto, fallo, difetto, segnalazione, fout, błąd, chyba, bugg, fejl, feil, virhe,
    hiba, hata, ошибка, баг, дефект, помилка, грешка, greška, pogreška, klaida, kļūda, hrošč, σφάλμα, lỗi, תקלה, バグ,
    不具合, 障害, 欠陥, 不良, 故障, 缺陷, 错误, 錯誤, 臭蟲, 버그, 결함"""
OTHER_WORK = """
    task, tasks, subtask, subtasks, sub task, story, stories, user story, epic, epics, feature, features, new feature,
    feature request, enhancement, enhancements, improvement, improvements, suggestion, suggestions, wish, question,
    questions, query, queries, support, spike, chore, initiative, idea, proposal, request, change request,
    service request, backlog item, product backlog item, impediment, test case, test plan, test suite,
    aufgabe, unteraufgabe, verbesserung, tâche, sous tâche, tarea, subtarea, historia, mejora, tarefa, subtarefa,
    história, melhoria, задача, подзадача, история, タスク, サブタスク, ストーリー, エピック, 要望, 改善, 改善要望,
    質問, 問合せ, 問合わせ, 問い合せ, 問い合わせ, 仕様変更, 機能追加, 新機能, サポート, 任务, 子任务, 建议, 작업, 개선,
    문의, 요청"""
# These say so only as a whole: "Test failure" and "Requirement defect" are no other work.
OTHER_WORK_ALONE = """
    test, cr, qa, change, release, 課題, test execution, sub test execution, test set, test run, precondition,
    xray test, shared steps, shared parameter"""
# Other work in a tracker, and a class of defect in a ledger.
CLASS_OR_WORK = "requirement, requirements, documentation, 機能, 需求"
# A type column with these holds classes of defect, and not kinds of issue.
DEFECT_CLASSES = """
    ui, gui, ux, functional, functionality, performance, security, usability, cosmetic, logic, logical, interface,
    validation, layout, data, compatibility, crash, typo, coding, config, configuration, visual, content, regression,
    表示, 性能, ミス, 漏れ, 誤り, 界面, 安全, 兼容, 성능, 화면"""

# Won't-fix and cannot-reproduce reports may be real defects, so they are not here.
REJECTED = """
    duplicate, duplicated, duplicates, duplication, dup, dupe, invalid, rejected, declined, not a bug, not bug, notabug,
    not a defect, not a problem, not an issue, as designed, as design, by design, as intended, works as designed,
    works as intended, working as intended, no change required, duplikat, doppelt, abgewiesen, abgelehnt, ungültig,
    kein fehler, keine änderung notwendig, doublon, rejeté, rejetée, invalide, pas un bug, pas un bogue, duplicado,
    duplicada, rechazado, rechazada, rejeitado, rejeitada, inválido, inválida, não é um caso, não é um bug,
    no es un error, duplicato, rifiutato, afgewezen, duplicaat, odrzucony, дубликат, повтор, отклонен, отклонена,
    отклонено, 重複, 二重登録, 修正不要, 却下, 無効, 棄却, 仕様通り, 仕様どおり, バグではない, バグでない,
    不具合ではない, 不具合でない, 障害ではない, 障害でない, 非バグ, 非不具合, 非障害, 重复, 已拒绝, 已拒絕, 无效, 중복,
    거절"""
REJECTED_ALONE = "仕様"
# The other resolutions.
STANDS = """
    not planned, later, workaround, implemented, delivered, auto closed, abandoned, information provided, moved,
    pending closed, remind, inactive, 対応しない, 再現しない, 再現せず, 修正"""

# An outcome that closes a defect without fixing it or deciding against a fix.
PUT_OFF = """
    deferred, defer, later, postponed, postpone, put off, remind, suspended, next release, future release,
    copied to backlog, moved to backlog, moved to the backlog, to story, zurückgestellt, verschoben, aufgeschoben,
    reporté, différé, aplazado, pospuesto, adiado, 先送り, 見送り, 持ち越し, 持越し, 延期, 保留, 次期対応, 次回対応,
    次版対応, 次フェーズ対応, 延期处理, 转为需求, 推迟, 연기, 보류"""
CANCELLED = (
    "canceled, cancelled, withdrawn, storniert, annulé, cancelado, 取消, 取り消し, 取下げ, 取り下げ, 已取消, 취소"
)

# The result of a test case.
PASSED = """
    pass, passed, ok, success, successful, succeeded, 合格, 成功, 通过, 通過, 통과, bestanden, erfolgreich, réussi,
    pasa, pasó, passou, superato"""
FAILED = """
    fail, failed, failure, ng, nok, not ok, ko, not passed, 不合格, 失敗, 失败, 不通过, 未通过, 실패, fehlgeschlagen,
    nicht bestanden, échoué, échec, no pasa, no pasó, fallido, fallado, falló, falhou, fallito"""
# A test that did not get as far as its check has not passed either.
BROKEN = "error, errored, broken, timeout, timed out, crashed, エラー"
# "Retest" is not here, because it mostly stands for a failure whose fix has yet to be tested.
NOT_RUN = """
    not run, no run, never run, not executed, unexecuted, untested, not tested, not started, to do, blocked, skipped,
    wip, executing, in progress, paused, active, aborted, unspecified, no ejecutado, bloqueado, 未実施, 未実行, 未消化,
    未着手, 未, 保留, 実施中, ブロック, 未执行, 未测试, 阻塞, 忽略"""
NOT_APPLICABLE = "not applicable, n/a, out of scope, no aplica, 対象外, 実施対象外, 実施不要, 不适用"
