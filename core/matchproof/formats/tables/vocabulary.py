"""Words that tools and people put in tables, in many languages.

A word here can refuse a table or bring a warning. It never changes how one is read.
"""

import re
import unicodedata


def words_of(label: str) -> list[str]:
    """Return a label's words and numbers, without case, accents or punctuation.

    >>> words_of("Total_Général 2")
    ['total', 'general', '2']
    """
    if not label.isascii():
        parts = unicodedata.normalize("NFKD", label.replace("∑", "Σ").replace("⌀", "Ø"))
        label = "".join(c for c in parts if unicodedata.category(c) not in ("Mn", "Mc", "Cf"))
    return re.findall(r"[^\W\d_]+|\d+", label.casefold())


def folded(label: str) -> str:
    """Return a label as the sets below hold it."""
    return "".join(words_of(label))


def _known(text: str) -> frozenset[str]:
    return frozenset(map(folded, text.split()))


SUMMARIES = _known("""
    total totals sum sums grand-total subtotal subtotals sum-total row-total row-totals row-sum
    row-sums column-total column-totals column-sum col-total col-sum col-sums
    gesamt gesamtergebnis gesamtsumme summe insgesamt zwischensumme teilergebnis
    totaux somme total-général sous-total totale totali totale-complessivo totale-generale
    totales total-geral totais totaal eindtotaal totalt totalsumma i-alt hovedtotal yhteensä
    kaikki-yhteensä razem ogółem suma-końcowa celkem celkový-součet součet spolu összesen végösszeg
    összeg toplam genel-toplam ukupno skupaj kokku kopā iš-viso σύνολο γενικό-άθροισμα άθροισμα
    итого итог всего общий-итог сумма разом усього всього підсумок общо укупно
    合计 合計 总计 總計 総計 小计 小計 总和 總和 総和 합계 총계 총합계 소계 총합
    المجموع مجموع الإجمالي إجمالي جمع-کل סה״כ סכום סך-הכל कुल कुल-योग মোট รวม ผลรวม ผลรวมทั้งหมด
    tổng-cộng jumlah jumla
    all overall total-result overall-total alle ergebnis tous todos todas tutti suma somma summa
    все 全部 全体 计 計 전체 Σ
    mean means average averages avg row-mean row-means col-mean col-means median grand-mean Ø
    mittelwert durchschnitt moyenne médiane promedio mediana gemiddelde medelvärde gennemsnit
    keskiarvo średnia průměr átlag ortalama среднее середнє μέσος-όρος 平均 平均值 平均値 평균
    المتوسط ממוצע औसत เฉลี่ย trung-bình rata-rata
""")
"""The words for a total or a mean."""

STATISTICS = _known("""
    max min maximum minimum count std stdev sd var variance margin margins marginal result
    aggregate combined summary rows records anzahl media mittel medel soma som ensemble tout toutes
    макс мин 最大 最小 최대 최소
""")
"""What may head a summary, and may as well name a vertex."""

WEIGHTS = _known("""
    weight weights wt reward rewards value values worth price prices profit payoff revenue utility
    gain cost costs budget budgets capacity capacities supply
    gewicht gewichte gewichtung wert belohnung preis kapazität poids valeur récompense prix capacité
    peso pesos pesi valor valore recompensa ricompensa precio prezzo preço capacidad waarde
    vikt vekt vægt paino waga wagi váha súly ağırlık βάρος вес веса вага награда цена стоимость
    权重 權重 奖励 价值 重み 報酬 가중치 보상 وزن الوزن משקל भार trọng-số bobot
""")

PROBABILITIES = _known("""
    prob probs proba pr probability chance chances likelihood odds ctr cvr success-rate success-prob
    success-probability p-success edge-prob edge-probability click-rate
    wahrscheinlichkeit wkt probabilité probabilidad probabilidade probabilità probabilitate
    probabilitas kans waarschijnlijkheid sannolikhet sannsynlighet sandsynlighed todennäköisyys
    prawdopodobieństwo pravděpodobnost valószínűség olasılık πιθανότητα вероятность ймовірність
    概率 機率 確率 확률 احتمال الاحتمال הסתברות प्रायिकता xác-suất
    score rate rating success affinity similarity strength
""")

RESOURCES = _known("""
    resource resources resource-id res offline offline-id offline-node offline-vertex neighbour
    neighbor ressource ressourcen recurso risorsa resursă resurs resurssi hulpbron zasób zdroj
    erőforrás kaynak πόρος ресурс 资源 資源 リソース 자원 مورد المورد משאב संसाधन tài-nguyên
""")

ENDS = RESOURCES | _known("""
    target dst dest destination to to-node-id col column node vertex ziel destino cible item ad
    advertiser bidder server machine worker agent seller driver product offer anbieter
""")
"""What may head the resources in a list of edges."""

PAIRS = _known("i-j t-i t-r u-i u-v s-t a-r V1-V2 X1-X2 Var1-Var2")
"""The letters that head the two ends of an edge."""

COUNTERS = _known("time timestamp index id unnamed-0 level-0")

MISSING = _known("""
    null none missing unknown undefined not-available no-data blank empty nothing
    not-applicable unassigned tbd keine-angabe non-disponible no-disponible
    fehlt fehlend unbekannt manquant inconnu desconocido faltante sin-datos mancante onbekend
    saknas puuttuu brak-danych нет-данных неизвестно пусто
    缺失 未知 无 無 空白 欠損 不明 なし 없음 결측
""")

BLANKS = MISSING | _known(
    "leer vide en-blanco vuoto vazio em-branco leeg tom tyhjä puste 비어-있음"
)
"""What a pivot table puts in brackets for a missing label."""
