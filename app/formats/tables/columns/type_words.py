"""What people write in a Type or Gate column: `OR gate`, `Top (UND)`, `2 out of 3`, `Basic`, `Transfer`."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple, get_args

from app.formats.tables.columns.units import folded
from app.model.fault_tree import GateType


class TypeWords(NamedTuple):
    gate: str | None = None
    vote: tuple[int, int | None] | None = None
    """k, and n if it is given."""
    was_date: bool = False
    role: str | None = None
    """`intermediate` or `transfer`, which say that there is more under it but not which gate."""
    event: str | None = None
    value_kind: str | None = None
    setting: str | None = None


def _by_word(spellings: dict[str, str]) -> dict[str, str]:
    return {word.strip(): meaning for meaning, words in spellings.items() for word in words.split(",")}


_GATES = {name.replace("-", " "): name for name in get_args(GateType)} | _by_word(
    {
        "and": "und, et, y, *, &, ∧",
        "or": "oder, ou, o, +, ∨, >=1, ≥1",
        "not": "nicht, non, negation",
        "nand": "not and, nicht und, non et, no y",
        "nor": "not or, nicht oder, non ou, no o",
        "xor": "exclusive or, exor, exklusiv oder, ou exclusif, o exclusiva, o exclusivo",
        "atleast": "at least, vote, voting, vot, k of n, k/n, koon, moon, m/n, k out of n, majority, combination, "
        "mehrheit, k aus n, k sur n, k de n, votacion",
        "priority-and": "pand, prioritats und, et prioritaire, y prioritaria",
        "inhibit": "inh, inhibition, inhibicion",
    }
)
_EVENTS = _by_word(
    {
        "basic": "basic, be, base, primary, leaf, basis, basisereignis, primarereignis, elementaire, basico, primario",
        "undeveloped": "undeveloped, ue, diamond, unentwickelt, nicht entwickelt, nicht untersucht, non developpe, "
        "no desarrollado",
        "conditioning": "conditioning, conditional, condition, bedingung, conditionnel, condicional, condicion",
        "house": "house, he, flag, haus, hausereignis, maison, casa",
        "initiating": "initiating, initiator, ie, auslosend, auslosendes, initiateur, iniciador, iniciante",
    }
)
_ROLES = _by_word(
    {
        "intermediate": "top, te, intermediate, int, topereignis, hauptereignis, zwischenereignis, zwischen, sommet, "
        "redoute, intermediaire, tope, superior, principal, cima, intermedio",
        "transfer": "transfer, transfer in, transfer out, tran, link, verweis, renvoi, transfert, transferencia",
    }
)
_VALUE_KINDS = _by_word(
    {
        "probability": "probability, prob, pfd, fixed, demand, on demand, per demand, unavailability, "
        "wahrscheinlichkeit, probabilite, probabilidad",
        "rate": "rate, failure rate, lambda, λ, exponential, tested, dormant, latent, repairable, "
        "ausfallrate, taux, tasa",
        "frequency": "frequency, freq, haufigkeit, frequence, frecuencia",
        "mtbf": "mtbf, mttf",
    }
)
SETTINGS = {"mission time": "mission_time", "time basis": "basis", "period": "period", "flight time": "flight_time"}
_GATE_NOUNS = {"gate", "gatter", "tor", "verknupfung", "porte", "puerta", "compuerta", "logic"}
_EVENT_NOUNS = {"event", "ereignis", "evenement", "evento", "suceso"}
_VOTE = re.compile(r"(?:[a-z/ ]+ )?(\d{1,7}) ?(?:/|of|oo|out of|aus|von|v|sur|parmi|de) ?(\d{1,7})(?: [a-z]+)?")
_AT_LEAST = re.compile(r"(?:at ?least|vote?|voting|>=|≥) ?(\d{1,7})")
_MONTHS = "jan|ene,feb|fev,mar|mrz,apr|avr|abr,may|mai,jun|juin,jul|juil,aug|aou|ago,sep,oct|okt,nov,dec|dez|dic"


@lru_cache(maxsize=10_000)
def read_type(text: str) -> TypeWords | None:
    if len(text) > 100:
        return None
    if vote := _vote_in_date(folded(text)):
        return TypeWords("atleast", vote, was_date=True)
    words = re.sub(r"[-_()\[\]:,.]|(?<=[a-z]{2}) ?/ ?(?=[a-z]{2})", " ", folded(text)).split()
    if (spelt := " ".join(words)) in SETTINGS:
        return TypeWords(setting=SETTINGS[spelt])
    rest = [word for word in words if word not in _GATE_NOUNS | _EVENT_NOUNS]
    if not rest:
        return (
            TypeWords(role="intermediate") if _GATE_NOUNS & set(words) else TypeWords(event="basic") if words else None
        )
    spelt = " ".join(rest).removeprefix("de ")
    if spelt in _ROLES or spelt in _EVENTS or spelt in _VALUE_KINDS:
        return TypeWords(role=_ROLES.get(spelt), event=_EVENTS.get(spelt), value_kind=_VALUE_KINDS.get(spelt))
    spelt = " ".join(word for word in rest if _ROLES.get(word) != "intermediate")
    if spelt in _GATES:
        return TypeWords(_GATES[spelt])
    if counts := _VOTE.fullmatch(spelt):
        return TypeWords("atleast", (int(counts[1]), int(counts[2])))
    if least := _AT_LEAST.fullmatch(spelt):
        return TypeWords("atleast", (int(least[1]), None))
    return None


def _vote_in_date(text: str) -> tuple[int, int] | None:
    """Typed into a spreadsheet, 2/3 becomes 3 February or 2 March, by the country. Either way k is the smaller."""
    day_and_month = None
    if iso := re.fullmatch(r"\d{4}-(\d\d)-(\d\d)( 00:00:00)?", text) or re.fullmatch(
        r"(\d\d?)[./](\d\d?)[./]\d{4}", text
    ):
        day_and_month = int(iso[1]), int(iso[2])
    elif re.fullmatch(r"\d\d?\.?[- ]?[a-z]{3,9}\.?|[a-z]{3,9}\.?[- ]\d\d?", text):
        word, day = re.findall("[a-z]+", text)[0], int(re.findall(r"\d+", text)[0])
        months = (at for at, names in enumerate(_MONTHS.split(","), 1) if re.match(names, word))
        day_and_month = (day, month) if (month := next(months, None)) else None
    elif re.fullmatch(r"4\d{4}", text):  # a date that has lost its format
        shown = date.fromordinal(date(1899, 12, 30).toordinal() + int(text))
        day_and_month = shown.day, shown.month
    return (min(day_and_month), max(day_and_month)) if day_and_month else None


def is_gate_word(text: str) -> bool:
    return bool((words := read_type(text)) and words.gate)
