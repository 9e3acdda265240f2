"""Reads a MAR-D export: gates from `.FTL`, sequences from `.SQL`, initiators from `.ETA` and end states from `.SQA`."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import cast

from app.errors import InvalidInputError
from app.formats.common.builder import Builder, Raw
from app.formats.common.outcomes import listed
from app.formats.common.text import is_number
from app.formats.saphire.event_trees import Sequence, Step, draw
from app.formats.saphire.flags import Flags, FlagSet
from app.formats.saphire.gates import CONSTANTS, PASS, GateRow, Gates, Input, gate_type
from app.formats.saphire.mard_drawings import Drawing, read_drawing
from app.formats.saphire.mard_events import Events
from app.formats.saphire.mard_files import Block, Line, MardFiles, name_and_description
from app.model.document import Model

_RULES = {
    "Post-processing (recovery) rules": ("FAY", "FAS", "FTY", "ETY", "SQY", "ESY"),
    "Partition rules": ("FAP", "ETP", "SQP", "ESP"),
}
Definition = tuple[str, list[str], str]  # a gate's type, the names of its inputs, and its place


def read_mard(title: str, texts: list[tuple[str, str]], warnings: list[str]) -> Model:
    files = MardFiles(texts)
    if "FTL" not in files and "SQL" not in files:
        raise InvalidInputError(
            f"{listed(name for name, _ in texts)}: this is only part of a SAPHIRE MAR-D export, with no logic (.FTL); "
            "give the export's whole folder, or a zip of it"
        )
    project = _Project(files.project() or title, files)
    model = project.read()
    warnings += project.warnings()
    return model


def _definitions(block: Block) -> dict[str, Definition]:
    gates: dict[str, Definition] = {}
    inputs = None
    for line in block.lines:
        name, kind, *names = [*line.text.split(), ""]
        kind, names = kind.upper(), names[:-1]
        if inputs is not None and kind == "CONT":
            inputs += names
        elif kind == "TRAN" or gate_type(kind):
            if gates.setdefault(name, (kind, inputs := names, line.place))[:2] != (kind, names):
                raise InvalidInputError(f"{line.place}: the gate '{name:.200}' is defined twice")
        elif inputs is not None and (name.upper() == "CONT" or line.text[0].isspace()):
            inputs += line.text.split()[name.upper() == "CONT" :]
        else:
            raise InvalidInputError(f"{line.place}: the gate '{name:.200}' has the unknown type '{kind:.40}'")
    return gates


def _logic(gates: dict[str, Definition]) -> dict[str, tuple[str, list[str]]]:
    return {name: (kind, inputs) for name, (kind, inputs, _) in gates.items()}


class _Project:
    def __init__(self, name: str, files: MardFiles) -> None:
        self.files, self.builder = files, Builder(name)
        self.events, self.gates = Events(files, self.builder), Gates(self.builder)
        self.trees: dict[str, dict[str, Definition]] = {}
        for block in files.blocks("FTL"):
            if not block.names:
                raise InvalidInputError(f"{block.place}: a fault tree starts with a line such as 'PROJECT, TREE ='")
            gates = _definitions(block)
            if (first := self.trees.setdefault(block.names[0], gates)) is not gates and _logic(first) != _logic(gates):
                raise InvalidInputError(f"{block.place}: the fault tree '{block.names[0]:.200}' is defined twice")
        self.owners = {  # the tree that defines each gate
            gate: tree for tree, gates in self.trees.items() for gate, (kind, _, _) in gates.items() if kind != "TRAN"
        }
        self.flag_sets = {block.names[0]: block for block in files.blocks("CSI") if block.names}
        self.end_states: dict[str, str] = {}
        self.cutoffs: set[float] = set()
        self.remarks: dict[str, dict[str, None]] = defaultdict(dict)
        self._done: dict[Hashable, str | None] = {}

    def read(self) -> Model:
        builder = self.builder
        self._read_fault_trees()
        sequences = self._read_sequences()
        drawings = {block.names[0]: read_drawing(block) for block in self.files.blocks("ETL") if block.names}
        columns = {tree: self._label(each, drawings[tree]) for tree, each in sequences.items() if tree in drawings}
        flags = Flags(builder, (sequence.flags for each in sequences.values() for sequence in each))
        initiators = {block.names[0]: block.names[1] for block in self.files.blocks("ETL") if len(block.names) > 1}
        initiators |= {line.cells[0]: line.cells[1] for line in self.files.rows("ETA")}
        descriptions = self.files.descriptions("ETD", cells_after=2)
        for tree in sorted(sequences):
            raw = {"name": tree, "description": descriptions.get(tree, "")}
            raw_tree = raw | draw(tree, sequences[tree], flags, columns.get(tree, {}))
            builder.add("event_trees", raw_tree | {"initiator": self._initiator(tree, initiators.get(tree))})
            if not all(sequence.end_state for sequence in sequences[tree]):
                self.remarks["Some sequences of these event trees have no end state in a .SQA file"][tree] = None
        for tree in sorted(initiators.keys() - sequences.keys()):
            self.remarks["These event trees have no sequences of their own in .SQL, and are left out"][tree] = None
        builder.document["cutoff"] = min(self.cutoffs, default=None)
        places = self.gates.places | self.events.places
        return builder.finish(lambda key: places.get(key) or builder.document["name"])

    def _read_fault_trees(self) -> None:
        descriptions = self.files.descriptions("FTD", cells_after=3)
        for tree in self.trees:
            if (top := self._element(tree)) in self.builder.gates:
                self.builder.add("trees", {"name": tree, "description": descriptions.get(tree, ""), "top": top})
        for name, description in (descriptions | self.files.descriptions("GTD", cells_after=2)).items():
            if gate := self.builder.gates.get(self.builder.ids.get(name, "")):
                gate["description"] = description or descriptions.get(name, "")

    def _find_gate(self, name: str, tree: str | None) -> tuple[str, str] | None:
        """The tree that defines the gate, and its name there. A transfer leads to the top of another tree."""
        if (own := self.trees.get(tree or "", {}).get(name)) and own[0] != "TRAN":
            return str(tree), name
        if gates := self.trees.get(name):
            top = name if name in gates else next(iter(gates))
            if gates[top][0] != "TRAN":
                return name, top
        if name in self.owners:
            return self.owners[name], name
        if own and name not in self.trees:
            self.remarks["These transfers lead to no fault tree, and are read as events"][name] = None
        return None

    def _gate_row(self, source: Hashable) -> GateRow:
        tree, name = cast(tuple[str, str], source)
        kind, names, place = self.trees[tree][name]
        inputs = []
        for spelt in names:
            gate = self._find_gate(child := spelt.removeprefix("/"), tree)
            inputs.append(Input(gate is not None, gate or self.events.key(child), spelt != child))
        # A gate can have a row among the events, which is not its value.
        if (row := self.events.rows.get(name)) and row.calculation in ("T", "F", "I"):
            self.remarks["SAPHIRE sets these gates true, false or ignored; their logic is used"][name] = None
        return GateRow(name, kind, inputs, place)

    def _element(self, name: str) -> str | None:
        """A top event is a fault tree, or else an event."""
        gate = self._find_gate(name, None)
        return self.gates.add(gate, self._gate_row, self._done) if gate else self.events.key(name)

    def _read_sequences(self) -> dict[str, list[Sequence]]:
        attributes = {(each.names[0], line.cells[0]): line for each in self._by_tree("SQA") for line in each.lines}
        descriptions = {
            (block.names[0], name): text
            for block in self._by_tree("SQD")
            for name, text in (name_and_description(line, cells_after=2) for line in block.lines)
        }
        end_states = self.files.descriptions("ESD", cells_after=2)
        trees: dict[str, dict[str, Sequence]] = defaultdict(dict)
        for block in self.files.blocks("SQL"):
            if len(block.names) < 2:
                raise InvalidInputError(f"{block.place}: a sequence starts with a line such as 'PROJECT, TREE, 01='")
            tree, name = block.names[:2]
            sequence = Sequence(name, self._steps(block), {}, description=descriptions.get((tree, name), ""))
            if line := attributes.get((tree, name)):
                self._read_attributes(sequence, line, end_states)
            if trees[tree].setdefault(name, sequence) != sequence:
                raise InvalidInputError(f"{block.place}: the sequence '{name:.200}' of '{tree:.200}' is defined twice")
        return {tree: list(sequences.values()) for tree, sequences in trees.items()}

    def _by_tree(self, extension: str) -> list[Block]:
        return [block for block in self.files.blocks(extension) if block.names]

    def _steps(self, block: Block) -> list[Step]:
        steps = []
        for spelt in " ".join(line.text for line in block.lines).split():
            if spelt != "." and (element := self._element(name := spelt.removeprefix("/"))):
                steps.append(Step(name, element, success=spelt != name))
        return steps

    def _read_attributes(self, sequence: Sequence, line: Line, descriptions: dict[str, str]) -> None:
        _, end_state, _, _, cutoff, *rest = [*line.cells, "", "", "", ""]
        if end_state:
            if end_state not in self.end_states:
                raw = {"name": end_state, "description": descriptions.get(end_state, "")}
                self.end_states[end_state] = self.builder.add("end_states", raw)
            sequence.end_state = self.end_states[end_state]
        if is_number(cutoff) and 0 < float(cutoff) < 1:
            self.cutoffs.add(float(cutoff))
        # Of the cells before the alternate name, only a flag set's has a name in it.
        names = [cell for cell in rest[:-5] if len(cell) > 1 and cell.strip("-E") and not is_number(cell)]
        if names:
            sequence.flags = self._flag_set(names[0])

    def _flag_set(self, name: str) -> FlagSet:
        flags: FlagSet = {}
        if name not in self.flag_sets:
            self.remarks["Sequences use these flag sets, which no .CSI file holds, so results will differ"][name] = None
            return flags
        for line in self.flag_sets[name].lines:
            event, calculation = [*line.cells, ""][:2]
            key = self.builder.ids.get(event)
            if event.startswith("^"):
                continue
            if calculation.upper() not in ("T", "F") or event in self.owners:
                self.remarks["Only true and false events are read from these flag sets, so results may differ"][
                    name
                ] = None
            elif key := (key or self.events.key(event)):
                flags[key] = calculation.upper() == "T"
        self.remarks["These flag sets became house events, which their sequences set"][name] = None
        return flags

    def _label(self, sequences: list[Sequence], drawing: Drawing) -> dict[str, Raw]:
        """Gives the sequences the drawing's headings, unless transfers or rules have made them differ from it."""
        if [len(each.steps) for each in sequences] == [len(row) for row in drawing.asked]:
            for sequence, headings in zip(sequences, drawing.asked, strict=True):
                sequence.steps = [
                    step._replace(column=name) for step, name in zip(sequence.steps, headings, strict=True)
                ]
            for sequence, label in zip(sequences, drawing.labels, strict=False):
                sequence.description = sequence.description or label
        return {heading: {"description": text} for heading, text in drawing.descriptions.items()}

    def _initiator(self, tree: str, name: str | None) -> Raw:
        raw = {"name": name or tree, "description": self.events.descriptions.get(name or "", "")}
        if name and (key := self.builder.ids.get(name)) in self.builder.events:  # a fault tree holds it too
            return raw | {"centre": key}
        match self.events.data(name).get("failure") if name else None:
            case {"frequency": value} | {"probability": value}:
                return raw | {"frequency": value}
        self.remarks["These event trees have no initiating frequency, so their values are conditional"][tree] = None
        return raw

    def warnings(self) -> Iterator[str]:
        yield from self.events.warnings()
        for remark, names in self.remarks.items():
            yield f"{remark}: {listed(names)}"
        if self.gates.variants:
            yield f"Gates that differ from one fault tree to another are kept apart: {listed(self.gates.variants)}"
        for kind, extensions in _RULES.items():
            ruled = [block for each in extensions for block in self.files.blocks(each) if _has_rules(block)]
            if ruled:
                owners = (" ".join(block.names) or "the project" for block in ruled)
                yield f"{kind} are not read, so results may differ from SAPHIRE's. There are some for {listed(owners)}"
        if linked := [" ".join(block.names) for block in self.files.blocks("ETR") if _has_rules(block)]:
            yield f"Linkage rules are not read; the sequences are those that SAPHIRE last made, for {listed(linked)}"
        applied = self.remarks.get("These flag sets became house events, which their sequences set", {})
        if unused := [name for name in self.flag_sets if name not in applied]:
            yield f"These change sets and flag sets are not applied: {listed(unused)}"
        known = (*CONSTANTS, PASS, "<INIT>")
        spare = [name for name in self.events.rows if name not in self.builder.ids and name not in known]
        started = {tree["initiator"]["name"] for tree in self.builder.document["event_trees"].values()}
        if spare := [name for name in spare if name not in started]:
            yield f"Events that no logic uses, such as templates and CCF factors, are left out: {listed(spare, 3)}"


def _has_rules(block: Block) -> bool:
    return any(not line.text.lstrip().startswith("|") for line in block.lines)  # a rule's comments start with a bar
