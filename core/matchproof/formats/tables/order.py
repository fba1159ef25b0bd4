"""The order that the labels of arrivals state: as numbers, times, dates or numbered names."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from matchproof.errors import BadInput, quoted
from matchproof.formats.tables import labels
from matchproof.formats.tables.labels import Labels

_WAY_OUT = "put the arrivals in order, or if they are, label them 1, 2, 3"
_MONTHS = "january february march april may june july august september october november december"
_DAYS = "monday tuesday wednesday thursday friday saturday sunday"
_MONTH, _WEEKDAY = (
    {name[:length]: k for k, name in enumerate(names.split(), 1) for length in (3, 4, 9)}
    for names in (_MONTHS, _DAYS)
)
_PLAIN = ("a plain number",)
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DATE = re.compile(r"(?<![\d/.-])(\d\d?)([-/.])(\d\d?)(?:\2(\d{4}|\d\d)|(?<=/\d)|(?<=/\d\d))(?!\d)")
_CLOCK = re.compile(r"\b(\d\d?)((?::\d\d)*)\s?([ap])\.?m\b")
_TOKEN = re.compile(r"(?<![\d.])\d+[.,]\d+(?![\d.])|\d+|[^\W\d_]+")


class _Time(NamedTuple):
    """Labels with the same words make a series, which their numbers order."""

    words: tuple[str, ...]
    numbers: tuple[Decimal | float, ...]


def require_rising(arrivals: Labels) -> None:
    """Refuse rows that are labelled with whole numbers, out of order."""
    for t, (before, time) in enumerate(pairwise(labels.whole_numbers(arrivals.texts) or ()), 1):
        if time < before:
            raise BadInput(
                f"{arrivals.place(t)}: arrival {time} stands below arrival {before}, so their "
                f"order is ambiguous; {_WAY_OUT}"
            )


def warn_of_doubts(arrivals: Labels) -> None:
    """Warn if the labels state another order than they stand in, or a word is among numbers."""
    # Labels that no calendar explains, such as 1/13 beside 13/1, count from left to right.
    texts = arrivals.texts
    times = _times(texts, american=False) or _times(texts, american=True)
    times = times or _times([re.sub("[-/.]", " ", text) for text in texts], american=False)
    words = [t for t, time in enumerate(times) if not time.numbers]
    if not times or 2 * len(words) > len(times):
        return
    if step := _step_back(times):
        other_reading = _times(texts, american=True)
        if not other_reading or _step_back(other_reading):
            why = f"stands below {quoted(texts[step[0]])}, and so is taken to come after"
            arrivals.warn(step[1], f"{why} it; {_WAY_OUT}")
    series, size = Counter(time.words for time in times if time.numbers).most_common(1)[0]
    odd = [t for t, time in enumerate(times) if time.words != series or not time.numbers]
    is_first_odd = odd == words == [0] and size > 1  # where weights or a heading may stand
    if is_first_odd or (odd and series == _PLAIN and size >= len(odd)):
        why = "is a word among numbers, so the arrivals come in the order in which they stand"
        arrivals.warn(odd[0], f"{why}; number it if it is an arrival")


def _step_back(times: Sequence[_Time]) -> tuple[int, int] | None:
    """Return the first two positions in one series of which the later has the earlier time."""
    latest: dict[tuple[str, ...], int] = {}
    for t, time in enumerate(times):
        before = latest.get(time.words, t)
        if time.numbers < times[before].numbers:
            return before, t
        latest[time.words] = t
    return None


def _times(texts: Sequence[str], *, american: bool) -> list[_Time]:
    """Return the time in each label, or none if a date is impossible. To an American the month
    stands before the day, and the week starts on Sunday."""
    if labels.are_sections(texts):
        texts = [text.replace(".", ":") for text in texts]
    times = [
        _time(text[:200], american) if number is None else _Time(_PLAIN, (number,))
        for text, number in zip(texts, labels.numbers(texts), strict=True)
    ]
    return [] if None in times else list(filter(None, times))


def _time(label: str, american: bool) -> _Time | None:
    if _ISO_DATE.match(label):
        with suppress(ValueError):
            moment = datetime.fromisoformat(label)
            return _Time(("date",), (moment.replace(tzinfo=moment.tzinfo or UTC).timestamp(),))
    text = _CLOCK.sub(lambda m: f"{int(m[1]) % 12 + 12 * (m[3] == 'p')}{m[2]}", label.casefold())
    if date := _DATE.search(text):
        day, month = (date[3], date[1]) if american and date[2] != "." else (date[1], date[3])
        if int(month) <= 12:
            text = f"{date[4] or 0} {month} {day} {text.replace(date[0], ' ', 1)}"
        elif int(day) <= 12:
            return None
    tokens = _TOKEN.findall(re.sub(r"(?<=\d)(?:st|nd|rd|th)\b", "", text))
    years = [Decimal(x) for x in tokens if re.fullmatch(r"(?:19|20)\d\d", x)]
    months = [_MONTH[x] for x in tokens if x in _MONTH]
    days = [_WEEKDAY[x] % 7 if american else _WEEKDAY[x] for x in tokens if x in _WEEKDAY]
    rest = [Decimal(x.replace(",", ".")) for x in tokens if x[0].isdecimal()]
    words = tuple(x for x in tokens if not (x[0].isdecimal() or x in _MONTH or x in _WEEKDAY))
    return _Time(words, (*years, *months, *(() if date or years or months else days), *rest))
