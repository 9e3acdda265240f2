"""Makes a LOPA table into bow-ties: one for each consequence, with a threat for each of its rows."""

import math
from collections import defaultdict
from collections.abc import Container
from itertools import count

from app.errors import InvalidInputError
from app.formats.bow_tie.lopa_rows import LOPA, Credit, ScenarioRow, scenario_rows
from app.formats.common.builder import Builder, Raw, frequency, probability
from app.formats.common.outcomes import Updated
from app.formats.sheets.reader import FoundTable, find_tables, load_sheets, warn_of_unread_sheets
from app.model.bow_tie.lines import bow_ties, label_of, threat_lines
from app.model.document import Model


def import_lopa(model: Model, name: str, data: bytes) -> Updated:
    warnings: list[str] = []
    sheets = load_sheets(name, data, warnings)
    if not (tables := find_tables(name, sheets, LOPA)):
        raise InvalidInputError(f"{name}: no row has the headings Consequence, Cause and Frequency")
    warn_of_unread_sheets(name, sheets, tables, warnings)
    return Updated(read_lopa(model, tables, warnings), warnings)


def read_lopa(base: Model, tables: list[FoundTable], warnings: list[str]) -> Model:
    """For a consequence that `base` already has, only numbers are taken: its lines may serve other consequences."""
    groups: defaultdict[str, list[ScenarioRow]] = defaultdict(list)
    for table in tables:
        for row in scenario_rows(table, warnings):
            groups[row.consequence.casefold()].append(row)
    reader = _Reader(Builder("", base), base, warnings)
    for rows in groups.values():
        reader.add(rows)
    return reader.builder.finish(lambda _: tables[0].place)


class _Reader:
    def __init__(self, builder: Builder, base: Model, warnings: list[str]) -> None:
        self.builder, self.base, self.warnings = builder, base, warnings
        self.document = builder.document
        self.states = {state.name.casefold(): key for key, state in base.end_states.items()}
        self.registered = {barrier.name.casefold(): key for key, barrier in base.barriers.items()}
        self.barriers: dict[Credit, str] = {}
        self.causes: dict[tuple[str, float | None], str] = {}
        self.given: dict[str, float] = {}
        """The number that the table has given to each event of `base`."""
        self.known: defaultdict[str, dict[str, tuple[str, set[str]]]] = defaultdict(dict)
        """By consequence and cause: the threat and the scenario's barriers."""
        for _, tree, centre in bow_ties(base):
            ends = [(line.consequence, line.layers) for line in tree.consequences]
            ends += [(sequence.end_state, []) for sequence in tree.sequences if sequence.end_state]
            for line in threat_lines(base, centre):
                cause = " ".join(label_of(base, line.threat).split()).casefold()
                for end, layers in ends:
                    self.known[end][cause] = line.threat, {*line.barriers, *layers}

    def add(self, rows: list[ScenarioRow]) -> None:
        name = rows[0].consequence
        state = self.states.get(name.casefold()) or self.builder.add("end_states", {"name": name})
        limits = [row for row in rows if row.tolerable is not None]
        if other := next((row for row in limits if row.tolerable != limits[0].tolerable), None):
            raise other.row.fault(f"'{name}' has another tolerable frequency in row {limits[0].row.number}")
        if limits:
            self.document["end_states"][state]["tolerable"] = limits[0].tolerable
        if state in self.known:
            for row in rows:
                self._update(row, self.known[state])
        else:
            self._add_bow_tie(name, state, rows)

    def _add_bow_tie(self, name: str, state: str, rows: list[ScenarioRow]) -> None:
        after = [each for each in rows[0].credits if each.modifier and all(each in row.credits for row in rows)]
        lines: list[str] = []
        threats: set[str] = set()
        for row in rows:
            threats.add(threat := self._cause(row, threats))
            layers = [self._barrier(row, each) for each in row.credits if each not in after]
            inputs = [threat, *(self.document["barriers"][key]["gate"] for key in layers)]
            lines.append(self._element("gates", f"{row.cause} gets through", {"type": "and", "inputs": inputs}))
        top = self._element("gates", f"Top event of {name}", {"type": "or", "inputs": lines})
        self.builder.add("trees", {"name": self.builder.gates[top]["name"], "top": top})
        line = {"id": "line", "consequence": state, "layers": [self._barrier(rows[0], each) for each in after]}
        taken = {tree["name"] for tree in self.document["event_trees"].values()}
        initiator = {"name": self.builder.gates[top]["name"], "centre": top}
        self.builder.add("event_trees", {"name": _free(name, taken), "initiator": initiator, "consequences": [line]})

    def _cause(self, row: ScenarioRow, taken: set[str]) -> str:
        """A cause that one consequence lists twice is two scenarios, which add up."""
        key = self.causes.get((row.cause.casefold(), row.frequency))
        if key is None or key in taken:
            failure = None if row.frequency is None else frequency(row.frequency)
            key = self._element("events", row.cause, {"type": "initiating", "failure": failure})
            self.causes[row.cause.casefold(), row.frequency] = key
        return key

    def _barrier(self, row: ScenarioRow, credit: Credit) -> str:
        if credit in self.barriers:
            return self.barriers[credit]
        barriers = self.document["barriers"]
        if key := self.registered.pop(credit.name.casefold(), None):
            if gate := barriers[key].get("gate"):
                self._set(row, gate, credit.name, probability(credit.value))
        else:
            name = _free(credit.name, {barrier["name"] for barrier in barriers.values()})
            if name != credit.name:
                self.warnings.append(
                    f"{row.row.place}: '{credit.name}' has another value here, so it is read as '{name}'"
                )
            key = self.builder.add("barriers", {"name": name, "modifier": credit.modifier})
        if not barriers[key].get("gate"):
            barriers[key]["gate"] = self._element(
                "events", barriers[key]["name"], {"failure": probability(credit.value)}
            )
        self.barriers[credit] = key
        return key

    def _element(self, collection: str, wanted: str, raw: Raw) -> str:
        name = _free(wanted, self.builder.ids)
        key = self.builder.key(name)
        self.document[collection][key] = {"name": name, "description": wanted if name != wanted else "", **raw}
        return key

    def _update(self, row: ScenarioRow, scenarios: dict[str, tuple[str, set[str]]]) -> None:
        if row.cause.casefold() not in scenarios:
            self.warnings.append(f"{row.row.place} is not read: add the threat '{row.cause}' to its bow-tie first")
            return
        threat, layers = scenarios[row.cause.casefold()]
        if row.frequency is not None:
            self._set(row, threat, row.cause, frequency(row.frequency))
        drawn = {self.base.barriers[key].name.casefold(): self.base.barriers[key] for key in layers}
        for credit in row.credits:
            if (barrier := drawn.get(credit.name.casefold())) and barrier.gate:
                self._set(row, barrier.gate, credit.name, probability(credit.value))
        if drawn.keys() != {credit.name.casefold() for credit in row.credits}:
            self.warnings.append(f"{row.row.place} credits other layers than its bow-tie, whose lines are kept")

    def _set(self, row: ScenarioRow, key: str, name: str, failure: Raw) -> None:
        """Only a plain number is replaced. A fault tree or a failure model says more than the table can."""
        event, kind = self.builder.events.get(key), failure["model"]
        old = (event or {}).get("failure") or failure
        fits = event is not None and (event.get("type") == "initiating") == (kind == "frequency")
        if event is None or not fits or not isinstance(old.get(kind), float):
            self.warnings.append(f"{row.row.place}: '{name}' is not a plain {kind} in the model, and is left as it is")
        elif not math.isclose(self.given.setdefault(key, failure[kind]), failure[kind]):
            raise row.row.fault(f"'{name}' is one element of the model, and an earlier row gives it another value")
        else:
            event["failure"] = failure


def _free(wanted: str, taken: Container[str]) -> str:
    names = (f"{wanted} ({number})" if number > 1 else wanted for number in count(1))
    return next(name for name in names if name not in taken)
