"""The default values of MantisBT, Redmine and ZenTao, as whole cells, in the languages that they ship.

The facts come from the work of each tracker's translators: MantisBT's lang/strings_*.txt (from translatewiki.net),
Redmine's config/locales/*.yml and ZenTao's module/bug/lang. A word is left out if it has opposite meanings in two
locales, or if its everyday meaning is misleading.
"""

# Duplicate, no change required, by design, or rejected.
REJECTED = """
    duplicate, no change required, rejected, by design, مكررة, لا تغيير مطلوب, duplicáu, nun se riquen cambios,
    bikoiztua, ez da aldaketarik behar, дублікат, зьмены не патрэбныя, doublenn, n'eo ket un draen, дубликат,
    не се налага корекция, duplicat, no es requereixen canvis, 重复问题, 不必改, 重複問題, 無須修正, dupliciran,
    nije bug, duplicitní, není problém, findes i forvejen, ikke en fejl, dubbele melding, geen bug, duplikaatne,
    pole bugi, kaksoiskappale, ei ole virhe, doublon, pas une anomalie, duplicar, non se require ningún cambio, doppelt,
    keine änderung notwendig, αντιγραφή, δεν χρειάζεται αλλαγή, כפילות, אין מה לתקן, másolat, nem&nbsp;kell változtatni,
    afrit, þarfnast ekki breytinga, nulle cambio necessari, duplicata, non è una anomalia, 二重登録, 修正不要, 중복,
    버그아님, dublikāts, nav kļūda, dublikatas, nieko nereikėjo keisti, дупликат, нема потреба од промени, kopi,
    ikke feil, doblon, pas un bòg, تکراری, اصلاحی نیاز نیست, kopia, nie wymaga obsługi, duplicado, não é uma tarefa,
    não são necessárias alterações, nu este eroare, повтор, изменения не нужны, није потребна измена, duplikat,
    nije potrebna izmena, duplicitný, nevyžaduje sa zmena, kopija, ni napake, duplicada, no es una incidencia,
    kopia av annan, ingen åtgärd krävs, dopplet, kei fähler, katulad na sipi, hindi kailangan ang pagbabago, tekrar,
    değişiklik gerekmiyor, не проблема, نقل, تبدیل نہی ھوا ضرورت ھے, trùng, không có thay đổi yêu cầu, مرفوض, rədd etmə,
    отхвърлена, odbijen, rebutjat, odmítnutý, afvist, abgewiesen, απορριπτέο, rechazada, tagasi lükatud, baztertua,
    ردشده, hylätty, rejeté, rexeitada, נדחה, odbaceno, elutasított, ditolak, rifiutato, 却下, 거절, atmestas, noraidīts,
    одбиена, хүлээж аваагүй, afgewezen, avvist, odrzucony, rejeitada, rejeitado, respins, отклонена, odmietnutá,
    zavrnjen, e hedhur tej, odbijeno, одбијено, avslagen, ยกเลิก, reddedildi, відмовлено, từ chối, 已拒絕, 已拒绝,
    设计如此, 重复bug, 設計如此, 重複bug, nem kell változtatni, nije greška, pas un bogue, as designed, as design,
    duplicated, duplicated bug"""

# The other resolutions. Their reports still count as defects.
KEPT = """
    open, fixed, reopened, unable to reproduce, not fixable, suspended, won't fix, external, not reproduce, postponed,
    to story, مفتوحة, مصلحة, مفتوحة مرة أخرى, غير قادر على إعادة الإنتاج, لا يمكن إصلاحها, موقفة, لن تصلح,
    مفتوحه مره أخرى, غير قادر على إعاده الإنتاج, abiertu, iguáu, reabiertu, nun pue reproducise, nun pue iguase,
    suspendíu, nun va iguase, irekita, konponduta, berrirekia, ezin da erreproduzitu, ezin da konpondu, esekita,
    ez da konponduko, адкрыты, выпраўлены, зноў адкрыты, немагчыма паўтарыць, непапраўны, адкладзены,
    ня будзе выпраўлены, digor, diskoulmet, addigoret, na c'haller ket adproduiñ, na c'haller ket diskoulmañ, e-skourr,
    na vo ket diskoulmet, отворен, решен, отворен наново, невъзпроизводим, нерешим, временно преустановен,
    не може да се реши, obert, arreglat, reobert, no es pot reproduir, no es pot corregir, suspès, no s'arreglarà,
    未处理, 已修正, 重新打开, 无法重现, 无法修复, 稍后处理, 不做修改, 尚未分析, 已重啟, 無法重現, 無法修復, 暫緩處理,
    不做處理, otvoren, ispravljen, ponovno otvoren, ne može se reproducirati, neispravljiv, obustavljen,
    neće se ispraviti, otevřený, vyřešený, znovuotevřený, nelze reprodukovat, nelze vyřešit, odložený, neopravovat,
    åben, rettet, genåbnet, kan ikke genskabe, kan ikke rettes, stillet i bero, vil ikke rette, opgelost, heropend,
    niet te repliceren, niet oplosbaar, uitgesteld, wordt niet opgelost, avatud, korras, uuesti avatud, ei kordu,
    võimatu korrastada, peatataud, ei saa korda, avoin, korjattu, uudelleenavattu, ei toistettavissa, ei korjattavissa,
    jäädytetty, ei korjata, ouvert, corrigé, rouvert, impossible à reproduire, impossible à corriger, suspendu,
    ne sera pas corrigé, aberto, arranxado, reaberto, incapaz de reproducir, inarranxable, suspendido, non se arranxará,
    offen, erledigt, wiedereröffnet, nicht reproduzierbar, unlösbar, aufgeschoben, wird nicht behoben, σε εξέλιξη,
    επιδιορθώθηκε, επανεξέταση, αδύνατη αναπαραγωγή, δεν επιδιορθώνεται, αναβάλλεται, δεν θα επιδιορθωθει, פתוח, תוקן,
    נפתח מחדש, לא ניתן לשחזר, לא ניתן לתקן, מושעה, לא לתיקון, nyitott, kijavítva, újranyitva, reprodukálhatatlan,
    javíthatatlan, felfüggesztve, nem lesz kijavítva, opið, leyst, enduropnað, ekki hægt að endurtaka,
    ekki hægt að laga, sett til hliðar, hefur ekki lagast, aperte, resolvite, reaperite, irreproducibile, irresolubile,
    suspendite, non essera resolvite, aperta, risolta, riaperta, incapace di riprodurla, non correggibile, sospesa,
    non verrà corretta, 不明, 実装済, 差し戻し, 再現不可, 修正不可, 保留, 後回し, 개설, 수정됨, 재발생, 재현안됨,
    수정불가, 수정보류, 수정안함, atvērts, izlabots/realizēts, atkārtoti atvērts, nevar atkārtot, nav labojams, atlikts,
    netiks labots/realizēts, atvira, išspręsta, vėl atidaryta, neįmanoma atkartoti, neišsprendžiama, suspenduota,
    nebus sprendžiama, поправен, повторно отворен, неповиклив, непоправлив, одложен, не може да се поправи, åpen,
    fikset, åpnet på nytt, kan ikke reprodusere, kan ikke fikses, utsatt, vil ikke fikse, dobèrt, resolgut,
    dobèrt tornamai, impossible de reproduire, impossible de corregir, suspendut, serà pas resolgut, باز, حلشده,
    بازگشایی شده, غیر قابل اجرای مجدد, غیر قابل اصلاح, معلق, قصد اصلاح نیست, otwarty, poprawiony, ponownie otwarty,
    nie do powtórzenia, nienaprawialny, zawieszony, nie zostanie naprawiony, corrigido, incapaz de reproduzir,
    não corrigível, suspenso, não será corrigido, resolvido, impossível de reproduzir, não resolúvel,
    não será resolvido, deschis, ok, redeschis, imposibil de reprodus, nu se poate rezolva, suspendat, nu se va corecta,
    открыта, решена, переоткрыта, не удаётся воспроизвести, нерешаема, отложена, отказ в исправлении, отворено,
    исправљено, поново отворено, немноживо, неисправљиво, одложено, не може да се исправи, otvoreno, ispravljeno,
    ponovo otvoreno, nemnoživo, neispravljivo, odloženo, ne može da se ispravi, otvorený, vyriešený, znovuotvorený,
    nedá sa reprodukovať, nedá sa vyriešiť, nebude opravený, odprto, popravljeno, ponovno odprto, ne gre reproducirati,
    nepopravljivo, ne bom popravil, abierta, corregida, reabierta, no reproducible, no es corregible, suspendida,
    no se arreglará, öppen, fixat, återöppnat, kan inte göra om, kan inte fixa, bordlagt, kommer inte fixa, uffe,
    wider ufgmacht, nit reproduzierbar, nit lesbar, ufgschobe, wird nit behobe, bukas, nakumpuni na, binuksan muli,
    hindi makagawa ng sipi, hindi makukumpuni, naantala, hindi kukumpunihin, açık, çözümlendi, tekrar açıldı,
    tekrarlanamadı, çözümlenemedi, ertelendi, çözümlenmeyecek, відкрита, вирішена, відкрита знову, не відтворювана,
    не виправляється, призупинена, не буде вирішена, کھلا ھے, پکا, دوبارہ کھولو, دوبارہ نہی بن سکتا, پکا نہی ھے,
    روک دیا گیا ھے, پکا نہی ھوا ھے, mở, cố định, mở trở lại, không thể tái sản xuất, không thể sửa chữa, đình chỉ,
    không sửa chữa, 外部原因, 已解决, 延期处理, 不予解决, 转为需求, 已解決, 延期處理, 不予解決, 轉為需求,
    nemogucnost dupliciranja, nelze nasimulovat, resolved, irreproducible, external cause, postpone, ignore,
    not to resolve, convert to story, transfer to story"""

# Redmine's Bug tracker.
DEFECT_TYPES = """
    bug, الشوائب, səhv, грешка, greška, error, chyba, fejl, fehler, σφάλματα, errores, veaparandus, errorea, ایراد,
    ohjelmointivirhe, anomalie, erros, תקלה, pogreška, hiba, segnalazione, バグ, 결함, klaida, kļūda, алдаа, feil, błąd,
    defeito, defect, ошибка, hrošč, e metë, bugg, บั๊ก, hata, помилка, lỗi, 臭蟲, 错误"""

# Redmine's Feature and Support trackers.
OTHER_TYPES = """
    feature, support, خاصية, دعم, təkmilləşmə, dəstək, функционалност, поддръжка, nova funkcija, podrška,
    característica, suport, požadavek, podpora, funktion, unterstützung, λειτουργίες, υποστήριξη, tareas, soporte,
    täiendus, klienditugi, eginbidea, laguntza, قابلیت, پشتیبانی, ominaisuus, tuki, evolution, assistance, tarefas,
    יכולת, תמיכה, funkcionalnost, fejlesztés, támogatás, fitur, dukungan, funzione, supporto, 機能, サポート, 새기능,
    지원, ypatybė, palaikymas, iezīme, atbalsts, поддршка, онцлог, тусламж, funksjon, zadanie, wsparcie, funcionalidade,
    suporte, funcție, улучшение, поддержка, funkcionalita, funkcija, veçori, asistencë, подршка, funktionalitet,
    ลักษณะเด่น, สนับสนุน, özellik, destek, властивість, підтримка, tính năng, hỗ trợ, 功能, 支援, 支持"""

# Mantis's severity "feature".
WISHES = """
    feature, خاصية, carauterística, ezaugarria, прапанова, arc'hweladur, нова функционалност, funcionalitat, 新功能,
    zahtjeva nove mogućnosti, vlastnost, forslag, ominaisuus, fonctionnalité, característica, feature-wunsch,
    תכונה חדשה, kérés, eiginleiki, functionalitate, nuova funzionalità, 要望, 새 기능 요구, jauna iespēja/funkcija,
    nauja galimybė, ny funksjonalitet, funksjon, foncionalitat, ویژگی, propozycja, recurso, funcionalidade,
    solicitare de îmbunătățire, нововведение, могућност, mogućnost, nova funkcionalnost, funcionalidad, funktion,
    tampok, yeni özellik, побажання, خصوصیت, tính năng, návrh, nova osobina"""

# Resolved and closed.
CLOSED_STATUSES = """
    resolved, closed, محلولة, مغلقة, resueltu, zarráu, konponduta, itxia, вырашаная, закрытая, diskoulmet, serret,
    решен, приключен, resolt, tancat, 已解决, 已关闭, 已解決, 已結束, riješen, zatvoren, vyřešený, uzavřený, løst,
    lukket, opgelost, afgesloten, lahendatud, suletud, ratkaistu, suljettu, traité, fermé, resolto, pechado, erledigt,
    geschlossen, επιλυμένο, ολοκληρωμένο, נפתר, נסגר, megoldva, lezárva, leyst, lokað, resolvite, claudite, risolta,
    chiusa, 解決済, 完了, 해결된 이슈, 종료된 이슈, ir atrisināts, aizvērts, išspręsta, uždaryta, затворен, løyst,
    attlaten, resolgut, tampat, حل شده, بسته شده, rozwiązany, zamknięty, resolvido, fechado, encerrado, rezolvat,
    închis, решена, закрыта, решено, затворено, rešeno, zatvoreno, vyriešený, uzavretý, zaprto, resuelta, cerrada, löst,
    stängt, zue, nalunasan, sarado na, cözümlenmiş, kapalı, вирішена, закрита, حل ھو گیا ھے, بندھو گیا ھے, giải quyết,
    đóng, الحل, مغلق, həll edilib, bağlanıb, приключена, затворена, gelöst, κλειστό, ebatzita, itxita, بسته, résolu,
    resolta, pechada, סגור, riješeno, lezárt, ditutup, risolto, chiuso, 解決, 終了, 해결, 완료, išspręstas, uždarytas,
    atrisināts, slēgts, разрешена, шийдвэрлэгдсэн, хаагдсан, gesloten, avklart, resolvida, fechada, vyriešená, uzavretá,
    rešen, zaključen, e zgjidhur, e mbyllur, stängd, จบ, çözüldü, kapatıldı, вирішено, зачинено, đã được giải quyết,
    đã đóng, 已關閉, testattu"""

# The statuses before those.
OPEN_STATUSES = """
    new, feedback, acknowledged, confirmed, assigned, in progress, active, جديد, طلب ردود, معرفة, مؤكدة, مكلفة, nuevu,
    más datos, reconocíu, confirmáu, atribuíu, berria, datu gehiago behar dira, aitortua, baieztatua, esleitua, новая,
    водгук, разгледжаная, пацьверджаная, прызначаная, nevez, evezhiadenn, anavezet, kadarnaet, deverket, нов,
    отворен наново, приет, потвърден, възложен, nou, es necessiten més dades, aceptat, confirmat, assignat, 新建, 反馈,
    认可, 已确认, 已分配, 新問題, 需要回覆, 已接受, 已確認, novi, nedovoljno informacija, obznanjen, potvrđen,
    dodijeljen, nový, reakce, potvrzený, schválený, přiřazený, ny, tilbagemelding, modtaget, bekræftet, tildelt, nieuw,
    terugkoppeling, erkend, bevestigd, toegewezen, uus, tagasiside, tunnistatud, kinnitatud, määratud, uusi, palaute,
    huomioitu, varmistettu, osoitettu, nouveau, retour d’informations, accepté, confirmé, affecté, novo, recoñecido,
    confirmado, asignado, neu, rückmeldung, anerkannt, bestätigt, zugewiesen, νέο, σε επικοινωνία, αναγνωρισμένο,
    επιβεβαιωμένο, ανατεθειμένο, חדש, ממתין למידע נוסף, התקבל - טרם נבדק, נבדק - להמשך טיפול, משויך, új, visszajelzés,
    nyugtázva, jóváhagyva, hozzárendelve, nýtt, bíða eftir viðbrögðum, móttekið, staðfest, úthlutað, nove, commentario,
    recognoscite, confirmate, assignate, nuova, da discutere, riconosciuta, confermata, assegnata, 新規, フィードバック,
    内容確認済, 再現済, 担当者決定, 신규 이슈, 정보 부족, 이슈 검토, 확인된 이슈, 할당된 이슈, jauns,
    nepieciešama papildinformācija, atzīts, apstiprināts, tiek risināts, nauja, reikalauja atsakymo, užregistruota,
    patvirtinta, paskirta, треба одѕив, примен, потврден, доделен, tilbakemelding, godkjent, bekreftet, delegert,
    godkjend, stadfesta, novèl, comentari, acceptat, afectat, جدید, بازخورد شده, مشاهده شده, تائید شده, اختصاص داده شده,
    nowy, zwrócony, uznany, potwierdzony, przypisany, retorno, admitido, atribuído, resposta, reconhecido, văzut,
    atribuit, обратная связь, рассматривается, подтверждена, назначена, ново, треба одзив, примљено, потврђено,
    додељено, treba odziv, primljeno, potvrđeno, dodeljeno, reakcia, potvrdený, priradený, povratna informacija,
    sprejeto, potrjeno, nueva, se necesitan más datos, aceptada, confirmada, asignada, återkoppling, godkänt, bekräftat,
    tilldelat, nej, ruckmäldig, bstetigt, zuegwise, bago, balik-ulat, kinilala, napatotohanan, itinalaga na, yeni,
    ek bilgi gerektiren, onaylanmış, doğrulanmış, atanmış, нова, потрібна відповідь, визнана, підтверджена, призначена,
    نیا, راے, راضی, پکا, ذ مہ, mới, phản hồi, tiếp nhận, xác nhận, chỉ định, جاري التحميل, التغذية الراجعة,
    işlənməkdədir, əks əlaqə, изпълнение, обратна връзка, čeka se povratna informacija, en progrés, comentaris,
    ve vývoji, čeká se, igangværende, in bearbeitung, νέα, σχόλια, en curso, comentarios, avatud, töös, lanean,
    berrelikadura, در حال انجام, بازخورد, en cours, commentaire, nova, בעבודה, משוב, folyamatban, baru, dalam proses,
    umpan balik, nuovo, in elaborazione, commenti, 進行中, 신규, 진행, 의견, naujas, vykdomas, grįžtamasis ryšys,
    attīstībā, atsauksmes, во прогрес, шинэ, ахицтай, in uitvoering, pågår, w toku, odpowiedź, em andamento, em curso,
    așteaptă reacții, в работе, нужен отклик, rozpracovaná, čaká na odsúhlasenie, nov, v teku, e re, në ecuri,
    përshtypje, u toku, у току, повратна информација, เกิดขึ้น, รอคำตอบ, yapılıyor, geribildirim, новий, в процесі,
    зворотний зв'язок, đang tiến hành, 新建立, 實作中, 已回應, 进行中, 激活"""

# Mantis's severities major, crash and block, and Redmine's priorities Urgent and Immediate.
SEVERE = """
    major, crash, block, urgent, immediate, كبير, تتسبب في الانهيار, تمنع التطوير, تتسبب فى الانهيار, mayor, cuelgue,
    bloquéu, handia, apurtuta, blokeatzailea, буйная, аварыя, блякаваньне, pouezus, hollbouezus, skoilh, значителен,
    срив, блокира, penjat, bloqueig, 很严重, 崩溃, 宕机, 重要, 當機, 沒有反應, težak bug, pad sustava/aplikacije,
    blokiranje rada, velká, pád aplikace, blokující, større, blokker, groot, blokkade, suur, vakava, kaataa ohjelman,
    estää käytön, majeur, critique, bloquant, maior, erro, bloqueo, schwerer fehler, absturz, blocker, μέγιστο,
    κατάρρευση, αποκλεισμός, תקלה משמעותית, קריסה / תקיעה, מונע הפעלת התוכנה, nagyobb hiba, összeomlás, akadály,
    meiri háttar, hrun, lokar, blocada, maggiore, blocco, メジャー, クラッシュ, システム停止, 중요함, 충돌, 장애,
    avārija, darbs nav iespējams, didelė, programos lūžimas, blokuoja programą, големо, уривање, блокада, alvorlig,
    kræsj, blokkering, krasj, màger, critic, blocant, عمده, حاد, گرفتاری, ważny, błąd krytyczny, blokujący, grande,
    travamento, obstáculo, bloqueio, fatal, большое, критическое, блокирующее, велико, падање, veliko, padanje, blokada,
    pád aplikácie, blokujúca, večje, zrušitev, onemogoča delo, fallo, allvarlig, krash, blockerare, schwäre fähler,
    pangunahin, bagsak, hadlang, büyük, çökme, engelleyici, значна, спричиняє до аварії, блокуюча, خاص, ختم, بند,
    nghiêm trọng, đổ vở, khóa, طارئ, طارئ الآن, təcili, təxirsiz, спешен, веднага, urgentno, odmah, immediata, urgentní,
    okamžitá, akut, omgående, dringend, sofort, επείγον, άμεση, urgente, inmediata, täna vaja, kohe vaja, larria,
    berehalakoa, فوری, بی درنگ, kiireellinen, valitön, immédiat, urxente, דחופה, מידית, hitan, sürgős, azonnal, penting,
    segera, 急いで, 今すぐ, 긴급, 즉시, skubus, neatidėliotinas, steidzama, tūlītēja, итно, веднаш, нэн яаралтай,
    нэн даруй, onmiddellijk, haster, pilny, natychmiastowy, imediata, urgentă, срочный, немедленный, urgentná,
    takojšnje ukrepanje, urgjente, imediate, hitno, neposredno, хитно, непосредно, brådskande, omedelbar, เร่งด่วน,
    ด่วนมาก, acil, derhal, терміновий, негайний, khẩn cấp, 速, 急, 紧急, 立刻"""

# The rest of those two scales.
NOT_SEVERE = """
    feature, trivial, text, tweak, minor, low, normal, high, خاصية, تافه, نص, تعديل, طفيف, carauterística, llixeru,
    testu, axuste, menor, ezaugarria, arrunta, testua, doiketa, txikia, прапанова, трывіяльная, тэкст, папраўка,
    дробная, arc'hweladur, eeun, testenn, kinkladur, dister, нова функционалност, обикновен, текст, настройка,
    незначителен, funcionalitat, ajust, 新功能, 细节, 文字, 小调整, 小错误, 細節, 調整, 次要, zahtjeva nove mogućnosti,
    trivijalni bug, tekstualni bug, potrebno podešavanje, jednostavan bug, vlastnost, triviální, malá, forslag, triviel,
    tekst, tilpasses, mindre, triviaal, klein, iseärasus, triviaalne, kohendus, väike, ominaisuus, triviaali,
    tekstivirhe, pieni muutos, vähäinen virhe, fonctionnalité, simple, texte, cosmétique, mineur, característica, texto,
    feature-wunsch, fehler im text, unschönheit, kleinerer fehler, αισθητικό, τετριμμένο, κείμενο, βελτίωση, ελάχιστο,
    תכונה חדשה, תוספת / הרחבה, שיפור קל, תיקון קוסמטי / ניסוח, תקלה רגילה, kérés, triviális, szöveghiba, zavar,
    apró hiba, eiginleiki, smávægilegur, texti, fínstilling, minni háttar, functionalitate, adjustamento,
    nuova funzionalità, banale, ortografia, ritocco, minore, 要望, 些細, 表示, 微調整, マイナー, 새 기능 요구, 사소함,
    오타, 기능 개선, 보통, jauna iespēja/funkcija, triviāli, teksts/uzraksts, nebūtisks uzlabojums, uzlabojums,
    nauja galimybė, klaida tekste, patobulinimas, maža, нововоспоставени, народно, дотерување, мало, ny funksjonalitet,
    triviell, justering, funksjon, foncionalitat, cosmetic, ویژگی, خیلی جزئی, نوشتاری, اندک, جزئی, propozycja, błahy,
    poprawka, drobny, recurso, mínimo, pequeno, funcionalidade, ajuste, pequena, solicitare de îmbunătățire, optimizare,
    нововведение, пустяк, текст/опечатка, малое, могућност, тривијално, дотеривање, mogućnost, trivijalno, doterivanje,
    malo, triviálna, slabá, nova funkcionalnost, zelo preprosto, napaka v besedilu, prilagoditi, manjše, funcionalidad,
    funktion, fähler im tekscht, wieschti, chleinere fähler, tampok, hindi mahalaga, teksto, baguhin ng bahagya, mababa,
    yeni özellik, kolay, metin, ayar, küçük, побажання, банальна, доводка, незначна, خصوصیت, چھوٹا, لفظ, دھچکا, تھوڈا,
    tính năng, tầm thường, văn bản, tinh chỉnh, không quan trọng, قليل, عادي, عالي, aşağı, yüksək, нисък, нормален,
    висок, nizak, normalan, visok, baixa, alta, nízká, normální, vysoká, lav, høj, niedrig, hoch, χαμηλή, κανονική,
    υψηλή, baja, aega on, tavaline, pakiline, baxua, normala, altua, کم, معمولی, زیاد, matala, normaali, korkea, bas,
    haut, נמוכה, רגילה, גבוהה, redovan, alacsony, magas, rendah, tinggi, bassa, normale, 低め, 通常, 高め, 낮음, 높음,
    žemas, normalus, aukštas, zema, augsta, низок, бага, хэвийн, өндөр, laag, normaal, hoog, høy, niski, normalny,
    wysoki, mică, mare, низкий, нормальный, высокий, normálna, običajna, visoka, e ulët, e lartë, низак, нормалан, låg,
    hög, ต่ำ, ปกติ, สูง, düşük, yüksek, низький, нормальний, високий, thấp, bình thường, cao, 低, 正常, 高, 普通, návrh,
    nova osobina"""
