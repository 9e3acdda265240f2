"""Units as people write them, in English, German, French and Spanish: `FIT`, `x10^-6/h`, `pro Jahr`, `months`."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from app.formats.common.text import with_plain_powers


class Unit(NamedTuple):
    kind: Literal["plain", "demand", "rate", "time"]
    stored: str | None = None
    """The model's unit that it is converted to."""
    factor: Decimal = Decimal(1)
    scale: Decimal = Decimal(1)
    """A further factor that was written in front, such as `x10^-6` or `%`."""


OFFERED = {
    "plain": ["%", "x10^-3", "x10^-6"],
    "rate": ["per hour", "per year", "FIT", "per million hours", "per month", "per day"],
    "time": ["hours", "days", "weeks", "months", "years", "minutes"],
}
_HOURS = {
    "h|hrs?|hours?|fhs?|std|stunden?|betriebsstunden?|flugstunden?|heures?|horas?": Decimal(1),
    "d|days?|tage?n?|jours?|dias?": Decimal(24),
    "wks?|weeks?|wochen?|semaines?|semanas?": Decimal(168),
    "mos?|mons?|mths?|months?|monate?n?|mois|mes|meses": Decimal(730),
    "y|yrs?|a|years?|annum|ry|jahre?n?|ans?|annees?|anos?": Decimal(8760),
    "mins?|minutes?|minuten|minutos?": Decimal(1) / 60,
    "s|secs?|seconds?|sekunden?|secondes?|segundos?": Decimal(1) / 3600,
}
_SHORT_FORMS = {
    "fits?|failures? in time": "/1e9 h",
    "fpmh": "/1e6 h",
    "pfh|hourly": "/h",
    r"p\.? ?a|annual(ly)?|yearly|jahrlich": "/yr",
    "kh": "1000 h",
    "ppm": "1e-6",
}
_IDLE_WORDS = re.compile(
    r"\b(failures?|fails?|f|events?|occurrences?|ausfalle?|pannes?|defaillances?|fallos?|fallas?|in|en|of|on|"
    r"flight|flying|flt|operating|operation|op|calendar|reactor|de vol|de vuelo|mean|avg|average|value|units?)\b\.?"
)
_NO_UNIT = re.compile(r"|-|–|—|1|t|n/a|none|dimensionless|probability|prob|pfd|0 ?(\.\.|to|-)? ?1")
_DEMAND = re.compile(r"1?/?(demands?|dem|anforderung|sollicitation|demande|demanda)|1?/d")
_POWER = r"10\^\(?[+-]?\d{1,2}\)?|10-\d{1,2}|(?:1(?:[.,]0+)?)?e[+-]?\d{1,2}"
_COUNT = rf"{_POWER}|1(?:[ ,.]000)+|\d{{1,12}}(?:\.\d{{1,2}})?|(?:1 )?(?:million(?:en|s|es)?|mio|billion|thousands?)"
_SHAPE = re.compile(
    rf"(?:[x×*·] ?)?(?P<scale>%|{_COUNT})? ?(?P<per>(?:(?<= )1)?/)? ?(?P<count>{_COUNT})? ?(?:de |d')?"
    r"(?P<word>[a-z]+)?(?P<inverse> ?\^? ?-1)?"
)


def folded(text: str) -> str:
    """In lower case, without accents, and with raised digits as `^-6`."""
    letters = unicodedata.normalize("NFKD", with_plain_powers(text)).casefold()
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(plain.replace("−", "-").replace("\u200b", "").split())


@lru_cache(maxsize=10_000)
def parse_unit(text: str) -> Unit | None:
    if len(text) > 100:
        return None
    spelt = re.sub(r"(?<=[a-z])-(?=[a-z])|[_\[\](),:]+(?!000)", " ", folded(text)).strip(" .")
    for short, meant in _SHORT_FORMS.items():
        spelt = re.sub(rf"\b({short})\b", meant, spelt)
    spelt = re.sub(r"\b(per|pro|par|por|je|al|every)\b", "/", _IDLE_WORDS.sub("", spelt))
    spelt = re.sub(r" ?/ ?", "/", " ".join(spelt.split())).replace("^ ", "^")
    if _NO_UNIT.fullmatch(spelt):
        return Unit("plain")
    if _DEMAND.fullmatch(spelt):
        return Unit("demand")
    if spelt.isdecimal() or not (parts := _SHAPE.fullmatch(spelt)):  # a Unit column may number a plant's units
        return None
    scale, count = _amount(parts["scale"]), _amount(parts["count"])
    is_rate = bool(parts["per"] or parts["inverse"])
    if scale.normalize().as_tuple().digits != (1,):  # a multiplier is a power of ten
        return None
    if not count or (parts["per"] and parts["inverse"]) or (parts["count"] and not parts["per"]):
        return None
    if not parts["word"] or (is_rate and _DEMAND.fullmatch(parts["word"])):
        kind: Literal["plain", "demand"] = "demand" if parts["word"] else "plain"
        return None if parts["inverse"] or spelt.endswith("/") else Unit(kind, None, 1 / count, scale)
    hours = next((hours for words, hours in _HOURS.items() if re.fullmatch(words, parts["word"])), None)
    if hours is None:
        return None
    return _rate_unit(hours, count, scale) if is_rate else _time_unit(hours, scale)


def _amount(text: str | None) -> Decimal:
    if not text:
        return Decimal(1)
    if re.fullmatch(_POWER, text):
        return Decimal(1).scaleb(int(re.findall(r"[+-]?\d+", text)[-1]))
    if re.fullmatch(r"1([ ,.]000)+", text):
        return Decimal(re.sub(r"\D", "", text))
    words = {"%": "0.01", "mi": "1e6", "billion": "1e9", "thousand": "1e3"}
    return Decimal(next((amount for word, amount in words.items() if word in text), text))


def _rate_unit(hours: Decimal, count: Decimal, scale: Decimal) -> Unit:
    if hours > 1:
        return Unit("rate", "per-year", 8760 / hours / count, scale)
    if count >= 1_000_000:
        return Unit("rate", "fit", 1_000_000_000 / hours / count, scale)
    return Unit("rate", "per-hour", 1 / hours / count, scale)


def _time_unit(hours: Decimal, scale: Decimal) -> Unit:
    stored, own_hours = ("years", 8760) if hours == 8760 else ("days", 24) if hours in (24, 168) else ("hours", 1)
    return Unit("time", stored, hours / own_hours, scale)


def joined_units(texts: list[str]) -> str:
    """The parts of one unit, such as `x10^-6` and `/h`. One that is said twice counts once."""
    parts = {parse_unit(text) or text: text for text in texts if text and parse_unit(text) != Unit("plain")}
    return " ".join(parts.values())


def says_something(unit: Unit | None) -> bool:
    return unit is not None and unit != Unit("plain")
