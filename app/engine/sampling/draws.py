"""Draws states of a circuit's variables and scores them, 64 at a time: a node's word has a bit for each draw."""

import math

import numpy as np

from app.engine.compiled import Floats, Ints, Longs, inlined, kernel, wide
from app.engine.random_bits import uniform

_WORD = 64


@inlined
def _wait(log_complement: float, state: Longs) -> int:
    """How many draws pass before the next in which something happens. Rare events so cost almost nothing."""
    return int(min(math.log(uniform(state)) / log_complement, 2.0**62)) if log_complement else 1 << 62


@kernel
def _evaluate(k: Ints, starts: Ints, inputs: Ints, words: Longs, reached: Longs) -> None:
    for node in range(1, len(k)):
        first, count = starts[node], starts[node + 1] - starts[node]
        if k[node] == count > 0:
            word = wide(-1)
            for at in range(first, first + count):
                word &= words[inputs[at] >> 1] ^ -wide(inputs[at] & 1)
            words[node] = word
        elif count:
            reached[0] = -1  # reached[j]: at least j of the inputs so far
            for j in range(1, k[node] + 1):
                reached[j] = 0
            for at in range(count):
                word = words[inputs[first + at] >> 1] ^ -wide(inputs[first + at] & 1)
                for j in range(min(k[node], at + 1), max(1, k[node] - (count - 1 - at)) - 1, -1):
                    reached[j] |= reached[j - 1] & word
            words[node] = reached[k[node]]


@kernel
def score_draws(
    circuit: tuple[Ints, Ints, Ints, int],
    family: tuple[Ints, Ints, Ints, int],
    chances: Floats,
    high_shares: Floats,
    draws: int,
    state: Longs,
) -> tuple[float, float, int]:
    """The sum of the scores, the sum of their squares, and the operations that it took.

    `circuit` is k, starts, inputs and the root. `family` is a ZBDD: each node's variable as a node of the circuit,
    low, high and the root. `chances` are by the circuit's node; `high_shares` says, by the ZBDD's node, how much of
    the sum of its sets is on its high edge.
    """
    (k, starts, inputs, root), (variable, low, high, sets) = circuit, family
    words, reached = np.zeros(len(k), np.int64), np.zeros(len(k) + len(inputs), np.int64)
    logs, waits = np.zeros(len(k)), np.zeros(len(k), np.int64)
    for node in range(1, len(k)):
        logs[node] = math.log1p(-min(chances[node], 1 - chances[node]))  # of the rarer outcome
        waits[node] = _wait(logs[node], state)
    counts, counted_in = np.zeros(len(low)), np.zeros(len(low), np.int64)
    heads, cursors = np.zeros(len(k) + 2, np.int64), np.zeros(len(k) + 2, np.int64)
    total = squares = 0.0
    work = 0
    for done in range(0, draws, _WORD):
        batch = min(_WORD, draws - done)
        for node in range(1, len(k)):
            word = wide(-1 if chances[node] > 0.5 else 0)
            while waits[node] < _WORD:
                word ^= wide(1) << waits[node]
                waits[node] += 1 + _wait(logs[node], state)
                work += 8
            words[node], waits[node] = word, waits[node] - _WORD
        for bit in range(batch):
            edge = sets
            while edge > 1:
                if uniform(state) < high_shares[edge >> 1]:
                    words[variable[edge >> 1]] |= wide(1) << bit
                    edge = high[edge >> 1]
                else:
                    edge = low[edge >> 1]
                work += 1
        _evaluate(k, starts, inputs, words, reached)
        work += len(k) + len(inputs) + 2 * _WORD
        holds = words[root >> 1] ^ -(root & 1)
        for bit in range(batch):
            if not holds >> bit & 1:
                continue
            # The sets that occurred: follow each chain of low edges, and take the high edge where the variable is true.
            draw, depth = done + bit + 1, 0
            heads[0] = cursors[0] = sets
            counts[sets >> 1] = 0.0
            while depth >= 0:
                head, edge = heads[depth] >> 1, cursors[depth]
                while edge > 1 and not words[variable[edge >> 1]] >> bit & 1:
                    edge, work = low[edge >> 1], work + 1
                if edge <= 1:
                    counts[head], counted_in[head], depth = counts[head] + edge, draw, depth - 1
                    continue
                below = high[edge >> 1]
                if below == 1 or counted_in[below >> 1] == draw:
                    counts[head] += 1.0 if below == 1 else counts[below >> 1]
                    cursors[depth] = low[edge >> 1]
                else:
                    cursors[depth], depth, counts[below >> 1] = edge, depth + 1, 0.0
                    heads[depth] = cursors[depth] = below
                work += 4
            score = 1 / counts[sets >> 1]
            total, squares = total + score, squares + score * score
    return total, squares, work
