"""Walks over the graph of gates. None recurses, since a chain can be 50,000 gates deep."""

from collections.abc import Iterable, Mapping

from app.errors import InvalidInputError
from app.model.document import Model
from app.model.fault_tree import CONSTRAINTS, Gate

_LONGEST_PATH_SHOWN = 40


def gates_under(model: Model, roots: Iterable[str]) -> list[str]:
    """The gates among and below `roots`, each after its inputs. Refuses a cycle."""
    return in_order(model.gates, roots)


def in_order(gates: Mapping[str, Gate], roots: Iterable[str]) -> list[str]:
    finished: dict[str, bool] = {}
    order: list[str] = []
    for root in roots:
        if root in finished or root not in gates:
            continue
        finished[root] = False
        path = [(root, iter(gates[root].inputs))]
        while path:
            key, inputs = path[-1]
            for child in inputs:
                if child not in gates:
                    continue
                if child not in finished:
                    finished[child] = False
                    path.append((child, iter(gates[child].inputs)))
                    break
                if not finished[child]:
                    raise _cycle(gates, [step for step, _ in path], child)
            else:
                path.pop()
                finished[key] = True
                order.append(key)
    return order


def driving_inputs(model: Model, gate: Gate) -> list[str]:
    """Without the constraints, which hang under a gate only to be seen."""
    return [key for key in gate.inputs if key not in model.gates or model.gates[key].type not in CONSTRAINTS]


def events_under(model: Model, roots: Iterable[str]) -> set[str]:
    roots = list(roots)
    inputs = {child for key in gates_under(model, roots) for child in model.gates[key].inputs}
    return inputs.union(roots) & model.events.keys()


def tops(model: Model) -> list[str]:
    """The tops of the fault trees; in a model with none, the gates that feed no other."""
    if model.trees:
        return list(dict.fromkeys(tree.top for tree in model.trees.values()))
    gates = {key: gate for key, gate in model.gates.items() if gate.type not in CONSTRAINTS}
    used = {child for gate in gates.values() for child in gate.inputs}
    used |= {gate.inputs[0] for gate in model.gates.values() if gate.type == "functional-dependency" and gate.inputs}
    return [key for key, gate in gates.items() if key not in used and not gate.inline]


def _cycle(gates: Mapping[str, Gate], path: list[str], again: str) -> InvalidInputError:
    names = [gates[key].name for key in (*path[path.index(again) :], again)]
    if len(names) > _LONGEST_PATH_SHOWN:
        half = _LONGEST_PATH_SHOWN // 2
        names = [*names[:half], f"({len(names) - 2 * half} more)", *names[-half:]]
    return InvalidInputError(f"The gates form a cycle: {' -> '.join(names)}", element=again)
