"""Reads Open-PSA files. All definitions are collected first, since any file may use what a later one defines."""

from collections import defaultdict
from collections.abc import Sequence

from app.errors import InvalidInputError, TreefallError
from app.formats.common.builder import Raw, frequency, id_for
from app.formats.common.outcomes import counted, listed
from app.formats.mef import restore
from app.formats.mef.reading.context import ReadingContext
from app.formats.mef.reading.dependence import read_ccf_group, read_substitution
from app.formats.mef.reading.event_trees import EventTrees
from app.formats.mef.reading.expressions import as_failure, has_distribution, read_expression
from app.formats.mef.reading.forks import fork_warnings
from app.formats.mef.reading.scopes import Definition
from app.formats.mef.xml import Fault, Node, boolean, describe, is_same, number, only, parse, required, within
from app.model.document import Model
from app.model.quantities import Evaluator
from app.model.validation import parse_model

EVENT_FLAVOURS = {"undeveloped": "undeveloped", "conditional": "conditioning", "initiating": "initiating"}
_KINDS = {"define-gate": "gate", "define-basic-event": "basic-event", "define-house-event": "house-event"}
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_READ_LATER = ("define-event-tree", "define-initiating-event", "define-rule")
_UNITS_NOT_HOURS = ("years", "years-1", "fit")
_MOST_WARNINGS = 50

Pending = tuple[Node, str, Raw, list[Node]]  # a definition, its scope, its element so far, and its unread children


def read_mef(files: list[tuple[str, str]], warnings: list[str]) -> Model:
    reader = Reader([(name, parse(name, text)) for name, text in files], warnings, [text for _, text in files])
    model = reader.read()
    if not reader.notes:
        return model
    document = model.to_json()
    try:
        if not restore.restore(document, reader.notes):
            warnings.append(
                f"{files[0][0]} was changed after Treefall exported it. The changes are kept; "
                "its logic and numbers are read as other programs read them, with no units or editor-only forms"
            )
        return parse_model(document)
    except TreefallError as error:
        # Going on without the notes would lose the mission time or the causes, say, for one stale reference.
        hint = f"the file's '{restore.PREFIX}' attributes no longer fit it; mend or remove them"
        raise type(error)(f"{files[0][0]}: {error.message} ({hint})") from None
    except (ValueError, RecursionError):
        raise InvalidInputError(f"{files[0][0]}: its '{restore.PREFIX}' attributes are damaged; remove them") from None


class Reader(ReadingContext):
    def __init__(self, roots: list[tuple[str, Node]], warnings: list[str], texts: Sequence[str] = ()) -> None:
        super().__init__(roots, warnings, texts)
        self.first_definitions: dict[tuple[str, str], tuple[Node, str]] = {}
        self.has_private_names = len(roots) > 1 and any(
            root.find(".//*[@role='private']") is not None for _, root in roots
        )
        self.notes: list[str] = []
        self.pending: dict[str, list[Pending]] = defaultdict(list)
        self.later: dict[str, list[Node]] = defaultdict(list)
        self.groups: list[tuple[Node, str, bool]] = []
        self.containers: dict[str, tuple[Raw, str | None, Node]] = {}

    def read(self) -> Model:
        try:
            for _, root in reversed(self.roots):
                self._read_heading(root)
            for _, root in self.roots:
                self._collect(root, "", False)
            self._read_definitions()
        except Fault as fault:
            raise fault.kind(f"{self.place(fault.node)}: {fault.cause}") from None
        if mistyped := dict.fromkeys(self.formulas.mistyped):
            self.warnings.append(f"Formulas give the wrong kind for {listed(mistyped)}; the definitions are followed")
        if undeclared := self.formulas.undeclared:
            self.warnings.append(
                f"{counted(len(undeclared), 'basic event')} had no definition, and so no value: {listed(undeclared)}. "
                "If another file defines them, give both"
            )
        model = self.builder.finish(lambda key: self.place(self.nodes[key]) if key in self.nodes else self.roots[0][0])
        evaluator = Evaluator(model)
        doubtful = {text: fork.node for fork in reversed(self.forks) for text in fork_warnings(fork, evaluator)}
        for text, node in () if self.notes else reversed(doubtful.items()):
            self.warn(node, text)
        if len(self.warnings) > _MOST_WARNINGS:
            self.warnings[_MOST_WARNINGS:] = [f"... and {len(self.warnings) - _MOST_WARNINGS:,} more warnings"]
        return model

    def _read_heading(self, root: Node) -> None:
        document = self.builder.document
        raw = describe(root, root.get("name") or document["name"])[0]
        attributes = raw.pop("attributes", {})
        self.notes += [attributes.pop(name) for name in list(attributes) if name.startswith(restore.PREFIX)]
        document |= raw | {"attributes": document.get("attributes", {}) | attributes}

    def _collect(self, container: Node, scope: str, private: bool) -> None:
        for node in container:
            tag = node.tag
            if len(self.roots) > 1 and self._is_repeat(node, scope, private):
                continue
            if tag in _KINDS or tag == "define-parameter":
                self._declare(node, _KINDS.get(tag, "parameter"), scope, private)
            elif tag == "define-fault-tree" or tag == "define-component":
                name = required(node)
                raw, _, key = describe(node, name)
                self.containers[f"{scope}{name}."] = raw, key, node
                self._collect(node, f"{scope}{name}.", _is_private(node, private))
            elif tag == "model-data":
                self._collect(node, scope, private)
            elif tag == "define-CCF-group":
                self.groups.append((node, scope, private))
            elif tag == "define-substitution":
                self.pending["substitution"].append((node, scope, {}, []))
            elif tag in _READ_LATER:
                self.later[tag].append(node)
                self.linked_trees.update(link.get("name") for link in node.iter("event-tree"))
            elif tag != "label" and tag != "attributes":
                self.leave_out(node)

    def _is_repeat(self, node: Node, scope: str, private: bool) -> bool:
        """Whether an earlier file has the same definition. Some tools repeat what their trees share."""
        if node.tag in _CONTAINERS or not (name := node.get("name")):
            return False
        path = scope + name if _is_private(node, private) else name
        first, first_scope = self.first_definitions.setdefault((str(node.tag), path), (node, scope))
        if first.getroottree().getroot() is node.getroottree().getroot() or not is_same(first, node):
            return False
        # In another container, the same names could be other, private elements.
        refers = any(part.tag != "attribute" and part.get("name") for part in node.iterdescendants())
        return first_scope == scope or not (refers and self.has_private_names)

    def _declare(self, node: Node, kind: str, scope: str, private: bool) -> str:
        name = required(node)
        if _is_private(node, private):
            name = scope + name
        raw, body, key = describe(node, name)
        builder = self.builder
        if kind == "parameter":
            key = self.store("parameters", node, raw, key)
            self.parameters.define(name, Definition(key, kind, scope, node))
        else:
            if key is None or key in self.nodes:  # a definition that was copied in the file has its original's id
                key = id_for(name)
                while key in self.nodes:
                    key = id_for(key)
            self.names.define(name, Definition(key, kind, scope, node))
            builder.ids[raw["name"]], self.nodes[key] = key, node
            (builder.gates if kind == "gate" else builder.events)[key] = raw
        self.pending[kind].append((node, scope, raw, body))
        return key

    def _read_definitions(self) -> None:
        members = [self._declare_members(*group) for group in self.groups]
        for node, scope, raw, body in self.pending["gate"]:
            raw |= self.formulas.gate(only(node, body, "formula"), scope, raw["name"])
            if "attributes" in raw and raw["type"] == "and" and raw["attributes"].get("flavor") == "inhibit":
                raw["type"] = raw["attributes"].pop("flavor")
        for node, scope, raw, body in self.pending["basic-event"]:
            if "attributes" in raw and raw["attributes"].get("flavor") in EVENT_FLAVOURS:
                raw["type"] = EVENT_FLAVOURS[raw["attributes"].pop("flavor")]
            if body:
                value = read_expression(only(node, body, "expression"), scope, self.parameters)
                raw["failure"] = frequency(value) if raw.get("type") == "initiating" else as_failure(value)
            elif raw.get("type") == "initiating" and "frequency" in raw["attributes"]:
                raw["failure"] = frequency(number(node, raw["attributes"].pop("frequency")))
        for node, _, raw, body in self.pending["house-event"]:
            if not body and (stray := next((each for each in ("value", "state") if node.get(each)), None)):
                raise Fault(node, f"'{raw['name']}' has its {stray} in an attribute; write <constant value=\"true\"/>")
            raw |= {"type": "house", "state": bool(body) and boolean(only(node, body, "constant"))}
        self._read_parameters()
        self._warn_of_expressions()
        for (node, scope, _), keys in zip(self.groups, members, strict=True):
            self._read_group(node, scope, keys)
        for node, scope, _, _ in self.pending["substitution"]:
            raw, _, key = describe(node, node.get("name") or "Substitution")
            self.store("substitutions", node, raw | read_substitution(node, scope, self.names), key)
        self._name_trees()
        if self.later:
            EventTrees(self).read(*(self.later[tag] for tag in _READ_LATER))

    def _read_parameters(self) -> None:
        labelled = []
        for node, scope, raw, body in self.pending["parameter"]:
            if body:
                raw["value"] = read_expression(only(node, body, "expression"), scope, self.parameters)
            if unit := node.get("unit"):
                raw.setdefault("attributes", {})["unit"] = unit
                if unit in _UNITS_NOT_HOURS:
                    labelled.append(raw["name"])
        if labelled:
            self.warnings.append(
                f"The units of the parameters {listed(labelled)} are kept as labels, and convert nothing: their values "
                "are used as written. Treefall takes times in hours, failure rates per hour and frequencies per year"
            )

    def _warn_of_expressions(self) -> None:
        """Those that the file's author may have meant otherwise than they are read."""
        units = {each.key: each.node.get("unit") for each in self.parameters.definitions.values()}
        for _, root in self.roots:
            for node in root.iterfind(".//parameter[@unit]"):
                found, unit = self.parameters.find(name := required(node), _scope(node)), node.get("unit")
                if found and unit != units[found.key] and (units[found.key] or unit in _UNITS_NOT_HOURS):
                    self.warn(node, f"'{name}'{within(node)} is asked for in {unit:.40}, but is used as it is written")
            for test in root.iter("periodic-test"):
                if len(test) == 11 and read_expression(test[9], _scope(test), self.parameters) != 0:
                    self.warn(
                        test,
                        f"the probability of a bad restart{within(test)} applies after a repair, as in SCRAM. "
                        "In the text of Open-PSA 2.0d it applies after a test too; check which this file means",
                    )
            if not self.notes and (histogram := next(root.iter("histogram"), None)) is not None:
                self.warn(
                    histogram,
                    "histograms are read as SCRAM reads them: each bin is an upper bound on the value, then a weight. "
                    "In the text of Open-PSA 2.0d the second number is the value; check which this file means",
                )

    def _declare_members(self, node: Node, scope: str, private: bool) -> list[str]:
        """A group defines its members, though many files define them as events too."""
        keys = []
        for member in node.iterfind("members/*"):
            found = self.names.find(required(member), scope, "basic-event")
            keys.append(found.key if found else self._declare(member, "basic-event", scope, _is_private(node, private)))
        return keys

    def _read_group(self, node: Node, scope: str, members: list[str]) -> None:
        raw, _, key = describe(node, required(node))
        group, total = read_ccf_group(node, scope, len(members), self.parameters)
        failure = as_failure(total)
        own = [self.builder.events[member].setdefault("failure", failure) for member in members]
        differing = [
            self.builder.events[key]["name"] for key, each in zip(members, own, strict=True) if each != failure
        ]
        if differing:
            self.warn(node, f"the CCF group '{raw['name']}' overrides the own values of {listed(differing)}")
        if differing or has_distribution(total):
            group["probability"] = total
        self.store("ccf_groups", node, raw | group | {"members": members}, key)

    def _name_trees(self) -> None:
        """A root gate's tree takes the name and label of its container, if it is the only root there."""
        tops: dict[str, list[str]] = defaultdict(list)
        roots = set(self.builder.roots())
        for definition in self.names.definitions.values():
            if definition.key in roots:
                tops[definition.scope].append(definition.key)
        for scope, keys in tops.items():
            raw, key, node = self.containers.pop(scope, ({}, None, self.roots[0][1]))
            for top in keys:
                own = {} if raw and len(keys) == 1 else {"name": self.builder.gates[top]["name"]}
                self.store("trees", node, raw | own | {"top": top}, None if own else key)
        for raw, _, node in self.containers.values():
            if not self.notes and (raw.get("description") or raw.get("attributes")):
                self.warn(node, f"the label and attributes of '{raw['name']}' are left out: it has no top of its own")


def _scope(node: Node) -> str:
    containers = node.iterancestors("define-fault-tree", "define-component")
    return "".join(f"{required(container)}." for container in reversed(list(containers)))


def _is_private(node: Node, inherited: bool) -> bool:
    role = node.get("role")
    return inherited if role is None else role == "private"
