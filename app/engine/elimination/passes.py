"""The joins themselves. A table holds a few columns of values side by side, so that they share the work of indexing.

The forward pass only multiplies and adds, so 1e-20 keeps its digits. The backward pass gives each table its
*gradient*: for each entry, the value of the whole if that entry were 1 and the table's others 0. At a variable's table
those are the value given that it is false and given that it is true (Darwiche, "A differential approach", 2003).
"""

import numpy as np

from app.engine.compiled import FloatRows, Floats, IntRows, LongRows, floats_at, inlined, kernel, wide
from app.engine.elimination.axes import CONFLICT, assumes_state, joined, joined_entry, length, node_of, untouched
from app.engine.elimination.join_tree import END, ENTRIES, TERMS
from app.engine.elimination.network import FLIP, KIND, ROOT, VARIABLE, WIRE

# A table's row in the layout. STACKED reuses the room of tables that are done with; KEPT gives each its own.
SIZE, STACKED, KEPT, _HAS_VARIABLE, _HAS_ROOT, _RECENTRE, _RECENTRED = range(7)
_RESULT = 2  # a term's row has its place in the first part, in the second, and in the result
_LARGEST_RECENTRED = 16
_ROUNDING = 1e-13  # two sums of many products can differ by this share when they are equal


@kernel
def lay_out(nodes: int, leaves: IntRows, parts: IntRows, axes: LongRows, costs: FloatRows) -> tuple[LongRows, LongRows]:
    """The layout, and the tables in the order of their making, each with the terms summed up to and including it.

    There are two stacks. A join's parts are on the one that it is not on, so nothing ever has to be moved.
    """
    count = len(parts) - 1
    layout, order = np.zeros((count, 7), np.int64), np.zeros((count, 2), np.int64)
    pending, stack, free = np.empty(count, np.int64), np.zeros(count, np.int64), np.zeros(count, np.int64)
    pending[0], waiting, first_stack_size = count - 1, 1, 0
    for at in range(count - 1, -1, -1):
        waiting -= 1
        table = order[at, 0] = pending[waiting]
        layout[table, SIZE] = costs[table, ENTRIES]
        if not stack[table]:
            first_stack_size = max(first_stack_size, layout[table, STACKED] + layout[table, SIZE])
        for side in range(2 if table >= len(leaves) else 0):
            part = pending[waiting] = parts[table, side]
            layout[part, STACKED] = free[table] + side * int(costs[parts[table, 0], ENTRIES])
            stack[part], free[part], waiting = 1 - stack[table], layout[table, STACKED], waiting + 1
    kept = terms = 0
    for at in range(count):
        table = order[at, 0]
        layout[table, STACKED] += stack[table] * first_stack_size
        layout[table, KEPT], kept = kept, kept + layout[table, SIZE]
        terms = order[at, 1] = terms + int(costs[table, TERMS])
        for field, kind in ((_HAS_VARIABLE, VARIABLE), (_HAS_ROOT, ROOT)):
            if table < len(leaves):
                layout[table, field] = leaves[table, KIND] == kind
            else:
                layout[table, field] = layout[parts[table, 0], field] | layout[parts[table, 1], field]
        # A table that assumes nothing is a distribution: its entries sum to 1, whatever the variables' values.
        is_distribution, axis = not layout[table, _HAS_ROOT], 0
        while axes[table, axis] != END:
            is_distribution, axis = is_distribution and not assumes_state(nodes, axes[table, axis]), axis + 1
        layout[table, _RECENTRE] = is_distribution and layout[table, SIZE] <= _LARGEST_RECENTRED
    return layout, order


@kernel
def _with_axis(nodes: int, terms: IntRows, first: int, second: int, strides: tuple[int, int, int]) -> IntRows:
    """Each of `terms` with each pair of entries that agree on one more axis."""
    first_length, second_length = length(nodes, first), length(nodes, second)
    more, count = np.empty((len(terms) * first_length * second_length, 3), np.int32), 0
    for first_entry in range(first_length):
        for second_entry in range(second_length):
            entry = joined_entry(nodes, first, first_entry, second, second_entry)
            for term in range(0 if entry == CONFLICT else len(terms)):
                more[count, 0] = terms[term, 0] + first_entry * strides[0]
                more[count, 1] = terms[term, 1] + second_entry * strides[1]
                more[count, _RESULT] = terms[term, _RESULT] + entry * strides[_RESULT]
                count += 1
    return more[:count]


@kernel
def _terms(nodes: int, axes: LongRows, first: int, second: int, total: float) -> tuple[IntRows, IntRows]:
    """A join's terms are every sum of a row of one list and a row of the other. The first covers the leading axes."""
    inner = outer = np.zeros((1, 3), np.int32)
    i = j = 0
    strides, enough = (wide(1), wide(1), wide(1)), max(128.0, np.sqrt(total) / 4)
    while axes[first, i] != END or axes[second, j] != END:
        a, b = axes[first, i], axes[second, j]
        in_first, in_second = node_of(a) <= node_of(b), node_of(b) <= node_of(a)
        a, b, i, j = a if in_first else untouched(b), b if in_second else untouched(a), i + in_first, j + in_second
        if len(inner) < enough:
            inner = _with_axis(nodes, inner, a, b, strides)
        else:
            outer = _with_axis(nodes, outer, a, b, strides)
        strides = strides[0] * length(nodes, a), strides[1] * length(nodes, b), strides[2] * length(nodes, joined(a, b))
    return inner, outer


@kernel
def _multiply(inner: IntRows, outer: IntRows, tables: tuple[int, int, int], target: int, size: int, width: int) -> None:
    """Sets one of a join's three tables, which are given by their addresses, to the sum of the others' products."""
    x, y = (target + 1) % 3, (target + 2) % 3
    whole, step = floats_at(tables[target]), 8 * width
    for at in range(size * width):
        whole[at] = 0.0
    for block in range(len(outer)):
        out = floats_at(tables[target] + step * outer[block, target])
        xs, ys = floats_at(tables[x] + step * outer[block, x]), floats_at(tables[y] + step * outer[block, y])
        if width == 1:
            for term in range(len(inner)):
                out[inner[term, target]] += xs[inner[term, x]] * ys[inner[term, y]]
            continue
        for term in range(len(inner)):
            at, x_at, y_at = width * inner[term, target], width * inner[term, x], width * inner[term, y]
            for lane in range(width):
                out[at + lane] += xs[x_at + lane] * ys[y_at + lane]


@inlined
def _address(room: Floats, layout: LongRows, table: int, place: int, width: int) -> int:
    return wide(room.ctypes.data) + 8 * width * wide(layout[table, place])


@kernel
def forward(
    nodes: int,
    leaves: IntRows,
    parts: IntRows,
    axes: LongRows,
    costs: FloatRows,
    layout: LongRows,
    order: LongRows,
    place: int,
    values: FloatRows,
    room: Floats,
) -> None:
    """Makes the tables of `order`, each at its `place` in `room`. `values` has a row for each variable."""
    width = values.shape[1]
    for table in order[:, 0]:
        own = _address(room, layout, table, place, width)
        if table >= len(leaves):
            first, second = wide(parts[table, 0]), wide(parts[table, 1])
            inner, outer = _terms(nodes, axes, first, second, costs[table, TERMS])
            tables = _address(room, layout, first, place, width), _address(room, layout, second, place, width), own
            _multiply(inner, outer, tables, _RESULT, layout[table, SIZE], width)
            continue
        entries, kind = floats_at(own), leaves[table, KIND]
        for entry in range(layout[table, SIZE]):
            tripped = entry & 1
            holds, vote = tripped ^ leaves[table, FLIP], entry >> 1 if kind == WIRE else 1
            for lane in range(width):
                if kind == VARIABLE:
                    entries[entry * width + lane] = values[table, lane] if tripped else 1 - values[table, lane]
                else:
                    entries[entry * width + lane] = 1.0 if holds == vote else 0.0


@kernel
def _recentre(table: int, gradient: int, result: int, size: int, width: int) -> None:
    """Takes the likeliest entry's gradient from all. For a distribution, that changes no difference further down."""
    entries, before, after = floats_at(table), floats_at(gradient), floats_at(result)
    for lane in range(width):
        likeliest = lane
        for at in range(lane, size * width, width):
            likeliest = at if entries[at] > entries[likeliest] else likeliest
        centre = before[likeliest]
        for at in range(lane, size * width, width):
            difference = before[at] - centre
            after[at] = 0.0 if abs(difference) <= _ROUNDING * abs(centre) else difference


@kernel
def backward(
    nodes: int,
    parts: IntRows,
    axes: LongRows,
    costs: FloatRows,
    layout: LongRows,
    order: LongRows,
    tables: Floats,
    gradients: tuple[Floats, Floats],
    found: tuple[FloatRows, FloatRows, FloatRows],
) -> None:
    """`tables` are all KEPT. Fills `found`: by variable, the value given true, given false, and their difference.

    The difference is not taken from the other two, in which it can be lost: inside a module it can be 1e-20 of them.
    It comes from a second gradient that is recentred at each small distribution, before anything has been lost.
    """
    width, (plain, centred) = found[0].shape[1], gradients
    for lane in range(width):
        plain[layout[-1, STACKED] * width + lane] = 1.0
    for table in order[::-1, 0]:
        if not layout[table, _HAS_VARIABLE]:
            continue
        own_plain, own_centred = (
            _address(plain, layout, table, STACKED, width),
            _address(centred, layout, table, STACKED, width),
        )
        if layout[table, _RECENTRE]:
            source = own_centred if layout[table, _RECENTRED] else own_plain
            _recentre(_address(tables, layout, table, KEPT, width), source, own_centred, layout[table, SIZE], width)
        if table < len(found[0]):
            for lane in range(width):
                found[0][table, lane], found[1][table, lane] = (
                    floats_at(own_plain)[width + lane],
                    floats_at(own_plain)[lane],
                )
                found[2][table, lane] = floats_at(own_centred)[width + lane] - floats_at(own_centred)[lane]
            continue
        inner, outer = _terms(nodes, axes, wide(parts[table, 0]), wide(parts[table, 1]), costs[table, TERMS])
        for side in range(2):
            part, other = wide(parts[table, side]), _address(tables, layout, wide(parts[table, 1 - side]), KEPT, width)
            layout[part, _RECENTRED] = layout[table, _RECENTRE] | layout[table, _RECENTRED]
            for which in range(1 + layout[part, _RECENTRED] if layout[part, _HAS_VARIABLE] else 0):
                own, target = (
                    own_centred if which else own_plain,
                    _address(gradients[which], layout, part, STACKED, width),
                )
                addresses = (other, target, own) if side else (target, other, own)
                _multiply(inner, outer, addresses, side, layout[part, SIZE], width)
