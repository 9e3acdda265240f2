"""Writes Open-PSA that SCRAM validates, and that Treefall reads back to the same model."""

from lxml import etree

from app.formats.common.exporting import warn_of_basis
from app.formats.common.outcomes import listed
from app.formats.mef import restore
from app.formats.mef.reading.reader import EVENT_FLAVOURS, Reader
from app.formats.mef.writing import output
from app.formats.mef.writing.context import WritingContext
from app.formats.mef.writing.dependence import write_ccf_groups, write_substitutions
from app.formats.mef.writing.event_trees import EventTreeWriter
from app.formats.mef.writing.output import child, constant, define, identifiers
from app.formats.mef.writing.rate_groups import with_rate_groups_expanded
from app.formats.mef.xml import Node
from app.model.bow_tie.lowering import with_lines_as_paths
from app.model.document import Model
from app.model.fault_tree import Event, Gate
from app.model.logic import gates_under
from app.model.problems import gate_fault
from app.model.quantities import MissingValueError

_FLAVOURS = {ours: theirs for theirs, ours in EVENT_FLAVOURS.items()}
_UNITS = ("bool", "int", "float", "hours", "hours-1", "years", "years-1", "fit", "demands")


def write_mef(model: Model, warnings: list[str]) -> bytes:
    root = Writer(with_rate_groups_expanded(with_lines_as_paths(model), warnings), warnings).write()
    read_back = Reader([("The export", root)], []).read()
    if notes := list(restore.notes_for(model.to_json(), read_back.to_json())):
        if (holder := root.find("attributes")) is None:
            root.insert(len(root.findall("label")), holder := etree.Element("attributes"))
        for name, text in notes:
            child(holder, "attribute", name=name, value=text)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


class Writer(WritingContext):
    def write(self) -> Node:
        model = self.model
        output.describe(self.root, model, {})
        EventTreeWriter(self).write()
        self._fault_trees()
        members = write_ccf_groups(self)
        write_substitutions(self)
        for key, event in model.events.items():
            if key not in members:
                self._event(key, event)
        for key, parameter in model.parameters.items():
            if parameter.value is not None and self.expressions.is_known(parameter.value):
                unit = parameter.attributes.get("unit")
                node = define(self.data, "define-parameter", self.expressions.parameters[key], parameter, key, "pa")
                if unit in _UNITS:
                    node.set("unit", unit)
                self.expressions.value(node, parameter.value)
        self.root.append(self.data)
        self._warn()
        return self.root

    def _fault_trees(self) -> None:
        """Each gate goes in the first tree that reaches it."""
        model, unique = self.model, identifiers()
        names = unique.assign(model.trees)
        heads = {tree.top: key for key, tree in reversed(model.trees.items())}
        pending: list[str] = []
        for key in gates_under(model, [tree.top for tree in model.trees.values()]):
            pending.append(key)
            if key in heads:
                tree = heads[key]
                self._gates(define(self.root, "define-fault-tree", names[tree], model.trees[tree], tree, "tr"), pending)
                pending = []
        placed = set(gates_under(model, heads))
        if others := [key for key in reversed(model.gates) if key not in placed]:
            self._gates(child(self.root, "define-fault-tree", name=unique.make("Other-gates")), others)

    def _gates(self, tree: Node, keys: list[str]) -> None:
        for key in reversed(keys):
            gate = self.model.gates[key]
            self._formula(define(tree, "define-gate", self.names[key], gate, key), gate, tree)

    def _formula(self, node: Node, gate: Gate, tree: Node) -> None:
        """SCRAM takes no input twice, an XOR of two only, and no vote that is really an AND or an OR."""
        if gate_fault(gate):
            child(node, "basic-event", name=self.stand_in(gate.name, suffix="-unfinished"))
            return
        kind, inputs = str(gate.type), list(dict.fromkeys(gate.inputs))
        if kind == "xor":
            self._parity(node, gate, tree)
            return
        if kind == "atleast" and gate.k in (1, len(inputs)):
            kind = "or" if gate.k == 1 else "and"
        if len(inputs) == 1:
            self.reference(node, inputs[0], negated=kind in ("not", "nand", "nor"))
            return
        formula = child(node, "and" if kind in ("inhibit", "priority-and") else kind)
        if kind == "atleast":
            formula.set("min", str(gate.k))
        for key in inputs:
            self.reference(formula, key)

    def _parity(self, node: Node, gate: Gate, tree: Node) -> None:
        odd: dict[str, None] = {}
        for key in gate.inputs:  # an input that is there twice cancels itself
            if odd.pop(key, True):
                odd[key] = None
        inputs = list(odd)
        if not inputs:
            self.reference(never := child(node, "and"), gate.inputs[0])
            self.reference(never, gate.inputs[0], negated=True)
            return
        while len(inputs) > 1:
            self.reference(node := child(node, "xor"), inputs.pop(0))
            if len(inputs) > 1:
                child(node, "gate", name=(name := self.unique.make(gate.name)))
                node = child(tree, "define-gate", name=name)
        self.reference(node, inputs[0])

    def _event(self, key: str, event: Event) -> None:
        if event.type == "house":
            constant(define(self.data, "define-house-event", self.names[key], event, key), event.state)
            return
        try:
            value = self.evaluator.event(event)
        except MissingValueError:
            value = None
        # SCRAM refuses a basic event above 1, so such a frequency is an attribute.
        large = repr(float(value)) if value is not None and value > 1 else None
        flavor = _FLAVOURS.get(event.type)
        node = define(self.data, "define-basic-event", self.names[key], event, key, flavor=flavor, frequency=large)
        if value is not None and event.failure and not large:
            self.expressions.probability(node, self.expressions.of_failure(event.failure))

    def _warn(self) -> None:
        model = self.model
        events = model.events.values()
        if unfinished := dict.fromkeys(self.unfinished):
            self.warnings.append(f"Unfinished parts are written as events with no value: {listed(unfinished)}")
        if initiating := [event.name for event in events if event.type == "initiating"]:
            self.warnings.append(
                "Open-PSA has no frequencies in fault trees. Other programs will take initiating events for basic "
                f"events, with no value where it is above 1: {listed(initiating)}"
            )
        warn_of_basis(model, self.warnings)
        timed = next(self.root.iter("system-mission-time"), None) is not None
        parts = {
            f"the mission time of {model.mission_time:g} hours": timed and model.mission_time != 8760,
            "the default cut-off": model.cutoff is not None,
            "component types, so other programs sample each of their events apart": model.component_types,
            "the sources of data": any(event.data_source or event.data_notes for event in events),
            "enablers": any(event.enabler for event in events),
            "targets and safety functions": any(gate.target or gate.demand for gate in model.gates.values()),
            "common causes": model.causes,
            "cases": model.cases,
            "recovery events and their dependence": model.dependencies
            or model.recovery_patterns
            or model.hep_floor is not None
            or any(event.recovery for event in events),
            "the centres and frequencies of event trees": any(
                tree.initiator and (tree.initiator.centre or tree.initiator.frequency is not None)
                for tree in model.event_trees.values()
            ),
        }
        if ours := [name for name, present in parts.items() if present]:
            self.warnings.append(f"Written as attributes, which only Treefall reads: {'; '.join(ours)}")
