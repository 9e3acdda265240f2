"""What every part of the Open-PSA writer works on: the XML so far, and the name that each element has in it."""

from lxml import etree

from app.formats.mef.writing.expressions import ExpressionWriter
from app.formats.mef.writing.output import child, identifier, identifiers
from app.formats.mef.xml import Node
from app.model.base import Element
from app.model.document import Model
from app.model.failure import Expression
from app.model.quantities import Evaluator


class WritingContext:
    def __init__(self, model: Model, warnings: list[str]) -> None:
        self.model, self.warnings = model, warnings
        self.evaluator = Evaluator(model)
        self.root = etree.Element("opsa-mef", name=identifier(model.name))
        self.data = etree.Element("model-data")
        self.unique = identifiers()
        elements: dict[str, Element] = {**model.gates, **model.events}
        self.names = self.unique.assign(elements)
        self.expressions = ExpressionWriter(self.evaluator)
        self.unfinished: list[str] = []

    def reference(self, parent: Node, key: str, negated: bool = False) -> None:
        event = self.model.events.get(key)
        tag = "gate" if event is None else "house-event" if event.type == "house" else "basic-event"
        child(child(parent, "not") if negated else parent, tag, name=self.names[key])

    def stand_in(self, owner: str, value: Expression | None = None, suffix: str = "") -> str:
        """Defines a basic event that the model does not have. With no value, no program will quantify past it."""
        node = child(self.data, "define-basic-event", name=(name := self.unique.make(owner + suffix)))
        if value is not None and self.expressions.is_known(value):
            self.expressions.probability(node, value)
        else:
            self.unfinished.append(owner)
        return name
