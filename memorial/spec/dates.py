"""Reading a date: day first, as Brazilians write it, or ISO; or only its month and year."""

import datetime
import re

from memorial.problems import fold

_MONTHS = ("jan", "fev", "mar", "abr", "mai", "jun", "jul", "ago", "set", "out", "nov", "dez")


class Month(datetime.date):
    """A date given without its day, as a cover often is. It counts as the 1st, and prints none."""

    def strftime(self, format: str) -> str:
        return super().strftime(format.replace("%d/", ""))

    def isoformat(self) -> str:
        return super().isoformat()[:7]


def read_date(text: str) -> datetime.date | None:
    text = re.sub(r"[ T]\d\d:\d\d(:\d\d)?$", "", text[:80])
    text = re.sub(r"(?<=\b2)\.(?=\d{3}$)", "", text)  # 2.026
    parts = [part for part in re.split(r"[_/.,]+", fold(text)) if part not in ("de", "")]
    if len(parts) not in (2, 3):
        return None
    try:
        date = _date(*(parts if re.fullmatch(r"\d{4}", parts[0]) else reversed(parts)))
    except (ValueError, OverflowError):
        return None
    return date if 1900 <= date.year <= 2200 else None


def _date(year: str, month: str, day: str = "") -> datetime.date:
    number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
    if not day:  # with the year in full, since jun/10 may be a day of June
        return Month(int(year), number, 1)
    century = "" if len(year) != 2 else "20" if int(year) < 70 else "19"
    return datetime.date(int(century + year), number, int(day))
