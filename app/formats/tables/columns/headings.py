"""The headings that people give their columns, in English, German, French and Spanish."""

import re
from functools import lru_cache
from typing import NamedTuple

from app.formats.tables.columns.meanings import MEANINGS, QUANTITIES
from app.formats.tables.columns.units import folded, joined_units, parse_unit

# Spaces, accents and letter case do not count. Of two columns for one meaning, the earlier spelling wins.
_SPELLINGS = {
    "name": """name, event name, event, basic event, basic event name, gate name, node name, node, element,
        element name, title, ereignis, ereignisname, basisereignis, knoten, nom, evenement, evenement de base,
        nom de l'evenement, noeud, nombre, evento, suceso, evento basico, suceso basico, nombre del evento, nodo""",
    "id": """id, event id, gate id, node id, element id, basic event id, be id, identifier, uid, event code,
        kennung, kurzel, identifiant, identificador""",
    "description": """description, desc, event description, gate description, label, text, failure mode,
        beschreibung, bezeichnung, benennung, libelle, designation, intitule, descripcion, denominacion""",
    "type": """type, kind, gate type, event type, node type, element type, logic, gate logic, logic gate, operator,
        op, parent type, parent gate type, typ, art, gattertyp, gatterart, ereignistyp, verknupfung, logik,
        type de porte, type d'evenement, logique, operateur, tipo, tipo de puerta, tipo de compuerta,
        tipo de evento, logica, operador""",
    "inputs": """inputs, input ids, input id, input, children, child ids, gate inputs, input events, input event,
        in, transfer to, eingange, eingang, kinder, entrees, entree, enfants, entradas, entrada, hijos""",
    "parent": """parent id, parent, parents, parent gate, parent gate id, parent name, parent event, parent node,
        feeds, feeds into, input to, output to, belongs to, ubergeordnet, ubergeordnetes ereignis,
        ubergeordnetes gatter, vater, eltern, elternknoten, pere, porte parente, porte mere, evenement parent,
        padre, puerta padre, evento padre""",
    "level": "level, lvl, depth, outline, outline level, wbs, indent, tier, ebene, stufe, gliederung, niveau, nivel",
    "k": "k, k/n, k of n, vote, votes, voting, koon, moon, min, threshold, votacion",
    "negated": "negated, negate, negation, not, complement, complemented, inverted, negiert, nie, negado",
    "input_type": "child type, input type",
    "tree": "tree, fault tree, fehlerbaum, arbre, arbre de defaillance, arbol, arbol de fallos",
    "probability": """probability, prob, failure probability, probability of failure, failure prob, unavailability,
        unreliability, pfd, pfdavg, probability of failure on demand, hep, pof, pf, p, q, wahrscheinlichkeit,
        ausfallwahrscheinlichkeit, eintrittswahrscheinlichkeit, nichtverfugbarkeit, unverfugbarkeit, probabilite,
        proba, probabilite de defaillance, indisponibilite, probabilidad, probabilidad de fallo,
        probabilidad de falla, indisponibilidad""",
    "value": """value, mean, mean value, point estimate, data, probability/frequency, prob/freq,
        probability or frequency, frequency/probability, probability/rate, rate/probability, wert, valeur, valor""",
    "value_kind": "model, failure model, data type, value type, parameter, measure, modell, modele, modelo",
    "frequency": "frequency, freq, initiating frequency, event frequency, haufigkeit, frequenz, frequence, frecuencia",
    "undetected_rate": """λdu, lambda du, du, du rate, ldu, dangerous undetected, dangerous undetected rate,
        dangerous undetected failure rate, undetected rate""",
    "rate": """λd, lambda d, dangerous rate, dangerous failure rate, rate, failure rate, failure rates, fail rate,
        lambda, λ, fr, hazard rate, ausfallrate, fehlerrate, taux, taux de defaillance, taux de panne, tasa,
        tasa de fallo, tasa de fallos, tasa de falla, tasa de fallas""",
    "detected_rate": """detected rate, λdd, lambda dd, dd, dd rate, ldd, dangerous detected,
        dangerous detected rate, dangerous detected failure rate""",
    "diagnostic_coverage": """diagnostic coverage, dc, diagnosedeckungsgrad, couverture de diagnostic,
        cobertura de diagnostico""",
    "mtbf": """mttfd, mttf, mtbf, mean time to failure, mean time between failures, mittlere lebensdauer, tmef,
        tiempo medio entre fallos""",
    "quantity": """quantity, qty, count, number of units, no of units, number of items, number off, anzahl, menge,
        stuck, stuckzahl, quantite, qte, cantidad""",
    "unit": "unit, units, uom, unit of measure, einheit, einheiten, unite, unites, unidad, unidades",
    "time": """time, exposure time, mission time, exposure, time at risk,
        flight time, operating time, duration, t, zeit,
        missionszeit, einsatzdauer, betriebszeit, betriebsdauer, temps, duree, temps de mission, duree de mission,
        tiempo, tiempo de mision, tiempo de exposicion""",
    "repair_time": """repair time, mrt, mean repair time,
        time to repair, mttr, mean time to repair, mean time to restoration, mdt,
        mean down time, down time, repair, reparaturzeit, reparaturdauer, instandsetzungszeit, temps de reparation,
        duree de reparation, tiempo de reparacion""",
    "interval": """test interval, interval, proof test interval, proof test, ti, pti, t1, tproof, test period,
        inspection interval,
        time between tests, check interval, prufintervall, testintervall, intervall, intervalle,
        intervalle de test, periode de test, periodicite, intervalo, intervalo de prueba, intervalo de pruebas""",
    "first_test": "first test, erste prufung, premier test, primera prueba",
    "coverage": """proof test coverage, test coverage, ptc, cpt, prufabdeckung, pruftiefe, couverture de test,
        cobertura de prueba""",
    "overhaul": "overhaul, overhaul interval, t2, uberholung",
    "detected_repair_time": "detected repair time",
    "scale": "weibull scale, scale, weibull eta, characteristic life",
    "shape": "weibull shape, shape, weibull beta",
    "shift": "weibull shift, shift",
    "error_factor": "error factor, ef, streufaktor, fehlerfaktor, facteur d'erreur, factor de error",
    "state": "state, zustand, etat, estado",
    "enabler": "enabler, enabling, enabling event",
    "recovery": "recovery, recovery event",
    "location": "location, room, zone, ort, raum, standort, emplacement, lieu, ubicacion",
    "susceptibilities": "susceptibilities, susceptibility, susceptible to",
    "data_source": "data source, source, datenquelle, quelle, fuente",
    # What these mean depends on their cells, and on the other columns.
    "gate": "gate, gates, gatter, tor, porte, porte logique, puerta, puerta logica, compuerta",
    "child": "child, child id, child name, child event, child node, kindknoten, enfant, fils, hijo",
    "tag": """tag, tag number, tag no, code, component, equipment, item, part, komponente, bauteil, composant,
        codigo, componente""",
    "serial": "no, nr, number, num, ref, index, pos, item no, lfd nr, nummer, numero",
}
_NUMBERED = ("inputs", "parent", "child", "level")  # as in Input 1, Input 2
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


class Heading(NamedTuple):
    meaning: str
    rank: int = 0
    unit: str = ""
    is_numbered: bool = False
    unit_of: str | None = None
    """The meaning whose units a column such as `MTTR unit` holds."""


def squeezed(text: str) -> str:
    return "".join(filter(str.isalnum, folded(text)))


_KNOWN = {
    squeezed(spelling): Heading(meaning, rank)
    for meaning, spellings in _SPELLINGS.items()
    for rank, spelling in enumerate(spellings.split(","))
}


def _is_quantity(heading: Heading) -> bool:
    return heading.meaning in QUANTITIES or heading.meaning == "undetected_rate"


@lru_cache(maxsize=10_000)
def read_heading(text: str) -> Heading | None:
    """`Failure rate λ (x10^-6/h)` is a rate, with that unit."""
    if not (text := text.strip()) or len(text) > 100:
        return None
    if text in ("#", "N°", "Nº"):
        return Heading("serial")
    bracketed = [each.strip() for each in _BRACKETS.findall(text)]
    heading = _unbracketed(_BRACKETS.sub(" ", text))
    if heading is None:  # as in `Undetected (λDU)`
        named = (_KNOWN.get(squeezed(each)) for each in bracketed if len(each) > 1 or each == "λ")
        heading = next((each for each in named if each and _is_quantity(each)), None)
        outside = _BRACKETS.sub(" ", text).strip()
        if heading is None and bracketed and parse_unit(outside) and len(outside) > 1:  # `Failures (per year)`
            return _unbracketed(" ".join([outside, *bracketed]))
    if heading is None or not _is_quantity(heading):
        return heading
    units = [heading.unit]
    for each in bracketed:
        other = _KNOWN.get(squeezed(each))
        if parse_unit(each) or not (other and _is_quantity(other)):
            units.append(each)
        elif heading.meaning == "value" or other.meaning in ("undetected_rate", "detected_rate"):
            heading = other
    return heading._replace(unit=joined_units(units))


@lru_cache(maxsize=10_000)
def _unbracketed(text: str) -> Heading | None:
    """The longest known words at the start, if what follows is a unit, a number or another word for the same."""
    text = text.strip(" \n.:*?")
    if (unit := parse_unit(text)) and unit.kind == "rate" and squeezed(text) not in _KNOWN:  # `FIT`, `Failures/year`
        return Heading("rate", 100, text)
    if squeezed(text) in ("fitrate", "fitvalue"):
        return Heading("rate", 100, "FIT")
    ends = [found.end() for found in re.finditer(r"[^\W\d_]+|\d+", text)]
    for end in reversed(ends):
        if (heading := _KNOWN.get(squeezed(text[:end]))) is None:
            continue
        rest = text[end:].strip(" \n_,.:#")
        if not rest:
            return heading
        if heading.meaning in _NUMBERED and re.fullmatch(r"\d{1,3}|[A-Za-z]", rest):
            return heading._replace(is_numbered=True)
        after = _unbracketed(rest)
        if after and heading.meaning == "unit" and _is_quantity(after):
            return Heading("unit", unit_of=after.meaning)
        if not _is_quantity(heading):
            continue
        if after and after.meaning == "unit":
            return Heading("unit", unit_of=heading.meaning)
        if parse_unit(rest) and not rest.isdecimal():
            return heading._replace(unit=rest)
        if after and (after.meaning == heading.meaning or (heading.meaning == "rate" and "detected" in after.meaning)):
            return after
    return None


def dimension_of(meaning: str | None) -> str | None:
    return "rate" if meaning == "undetected_rate" else MEANINGS[meaning].dimension if meaning in MEANINGS else None
