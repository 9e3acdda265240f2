"""A Boolean graph in which equal gates are one gate and constants are folded as they are met.

A literal is twice a node's number, plus one if it is negated. Node 0 is the constant and inputs have lower numbers
than their gates. Every gate is "at least k of its inputs": an AND has k = n, and an OR is a negated AND of negations.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence

FALSE, TRUE = 0, 1


class Graph:
    def __init__(self) -> None:
        self.inputs: list[tuple[int, ...]] = [()]
        self.k: list[int] = [0]
        self.irreducible: set[int] = set()
        """Gates that simplifying has looked at and left as they were."""
        self._known: dict[tuple[int, ...], int] = {}

    def copy(self) -> "Graph":
        """For a thread to add gates to. The literals that exist now mean the same in both."""
        other = Graph()
        other.inputs, other.k, other._known = self.inputs.copy(), self.k.copy(), self._known.copy()
        other.irreducible = self.irreducible.copy()
        return other

    def variable(self) -> int:
        self.inputs.append(())
        self.k.append(0)
        return 2 * len(self.k) - 2

    def is_and(self, node: int) -> bool:
        return self.k[node] == len(self.inputs[node]) > 0

    def all_of(self, literals: Iterable[int]) -> int:
        distinct = dict.fromkeys(literals)
        distinct.pop(TRUE, None)
        if FALSE in distinct:
            return FALSE
        if len(distinct) < 2:
            return next(iter(distinct), TRUE)
        for literal in distinct:
            if literal ^ 1 in distinct:
                return FALSE
        return self._gate(len(distinct), tuple(distinct))

    def any_of(self, literals: Iterable[int]) -> int:
        return self.all_of([literal ^ 1 for literal in literals]) ^ 1

    def at_least(self, k: int, literals: Sequence[int]) -> int:
        """Each input votes, even one that is equal to another."""
        k -= literals.count(TRUE)
        votes = tuple(literal for literal in literals if literal > TRUE)
        if k <= 0 or k > len(votes):
            return int(k <= 0)
        if k == 1:
            return self.any_of(votes)
        return self.all_of(votes) if k == len(votes) else self._gate(k, votes)

    def parity(self, literals: Sequence[int]) -> int:
        layer = list(literals) or [FALSE]
        while len(layer) > 1:
            pairs = zip(layer[::2], layer[1::2], strict=False)
            odd = layer[-1:] if len(layer) % 2 else []
            layer = [self.any_of([self.all_of([a, b ^ 1]), self.all_of([a ^ 1, b])]) for a, b in pairs] + odd
        return layer[0]

    def like(self, node: int, literals: Sequence[int]) -> int:
        """A gate of this one's kind, on other inputs."""
        k = self.k[node]
        return self.all_of(literals) if k == len(self.inputs[node]) else self.at_least(k, literals)

    def under(self, roots: Iterable[int]) -> list[int]:
        """The variables and gates that `roots` depend on, each after its inputs."""
        inputs = self.inputs
        seen = {root >> 1 for root in roots}
        pending = list(seen)
        while pending:
            for literal in inputs[pending.pop()]:
                if (node := literal >> 1) not in seen:
                    seen.add(node)
                    pending.append(node)
        seen.discard(0)
        return sorted(seen)

    def substitute(self, roots: Sequence[int], replacements: Mapping[int, int]) -> list[int]:
        """`roots` with some literals replaced. `replacements` is keyed by plain, not negated, literals."""
        images = self.images(roots, replacements)
        return [images.get(root, root) for root in roots]

    def images(self, roots: Sequence[int], replacements: Mapping[int, int]) -> dict[int, int]:
        """What each literal that the replacements change becomes, inputs first."""
        images = {old ^ sign: new ^ sign for old, new in replacements.items() for sign in (0, 1)}
        for node in self.under(roots) if images else ():
            if 2 * node not in images and not images.keys().isdisjoint(self.inputs[node]):
                new = self.like(node, [images.get(literal, literal) for literal in self.inputs[node]])
                images[2 * node], images[2 * node + 1] = new, new ^ 1
        return images

    def variables_under(self, roots: Iterable[int]) -> list[int]:
        return [2 * node for node in self.under(roots) if not self.k[node]]

    def vote(self, literal: int) -> tuple[int, Sequence[int]]:
        """A gate's literal as "at least k of these", with its negation, if any, pushed down to its inputs."""
        k, inputs = self.k[literal >> 1], self.inputs[literal >> 1]
        return (len(inputs) - k + 1, [other ^ 1 for other in inputs]) if literal & 1 else (k, inputs)

    def satisfy(self, root: int, variables: set[int]) -> int:
        """`root` with these variables true where they occur plainly, and false where they occur under a negation."""
        image = {FALSE: FALSE, TRUE: TRUE}
        for node in self.under([root]):
            plain, old = 2 * node, self.inputs[node]
            if old:
                image[plain] = self.like(node, [image[literal] for literal in old])
                image[plain + 1] = self.like(node, [image[literal ^ 1] ^ 1 for literal in old]) ^ 1
            else:
                image[plain], image[plain + 1] = (TRUE, TRUE) if plain in variables else (plain, plain + 1)
        return image[root]

    def evaluate(self, roots: Iterable[int], occurs: Callable[[int], bool]) -> dict[int, int]:
        """The state, 0 or 1, of every node under `roots`, given which variables' literals are true."""
        states = {0: 0}
        for node in self.under(roots):
            inputs = self.inputs[node]
            votes = sum(states[literal >> 1] ^ (literal & 1) for literal in inputs)
            states[node] = int(votes >= self.k[node] if inputs else occurs(2 * node))
        return states

    def _gate(self, k: int, inputs: tuple[int, ...]) -> int:
        fresh = 2 * len(self.k)
        literal = self._known.setdefault((k, *sorted(inputs)), fresh)
        if literal == fresh:
            self.inputs.append(inputs)
            self.k.append(k)
        return literal
