/** Indexes of a collection that follow its edits, so that a small edit to a huge model does not build them again. */

type Elements<Element> = Record<string, Element>;

/** Brings an index up to date with one element, which `elements` holds as it now is, if at all. */
type Update<Element, Index> = (
  index: Index,
  id: string,
  before: Element | undefined,
  elements: Elements<Element>,
) => void;

/** After an edit to more elements than this, an index is built afresh when it is next wanted. */
const MOST_UPDATES = 200;

const handovers: ((from: object, to: object, ids: Set<string>) => void)[] = [];

/** An index, built when it is first wanted. An edit changes it in place, so ask for it each time and keep none of it. */
export function maintained<Element, Index>(
  build: (elements: Elements<Element>) => Index,
  update: Update<Element, Index>,
): (elements: Elements<Element>) => Index {
  const indexes = new WeakMap<object, Index>();
  handovers.push((from, to, ids) => {
    const index = indexes.get(from);
    if (!index) return;
    indexes.delete(from);
    for (const id of ids) update(index, id, (from as Elements<Element>)[id], to as Elements<Element>);
    indexes.set(to, index);
  });
  return (elements) => {
    const index = indexes.get(elements) ?? build(elements);
    indexes.set(elements, index);
    return index;
  };
}

/** Passes a collection's indexes to its successor, which differs from it in these elements alone. */
export function handOverIndexes(from: object, to: object, ids: Set<string>): void {
  if (ids.size <= MOST_UPDATES) for (const handOver of handovers) handOver(from, to, ids);
}

/** For each key, the ids of the elements that have it, as many times as they have it. */
export function grouping<Element>(
  keysOf: (element: Element) => readonly string[] | undefined,
): (elements: Elements<Element>) => ReadonlyMap<string, readonly string[]> {
  const keys = (element: Element | undefined) => (element && keysOf(element)) ?? [];
  const join = (groups: Map<string, string[]>, key: string, id: string) => {
    const group = groups.get(key);
    if (group) group.push(id);
    else groups.set(key, [id]);
  };
  return maintained<Element, Map<string, string[]>>(
    (elements) => {
      const groups = new Map<string, string[]>();
      for (const id in elements) for (const key of keys(elements[id])) join(groups, key, id);
      return groups;
    },
    (groups, id, before, elements) => {
      // Joining at the end before leaving from the end, an element that stays in a group keeps its place there.
      for (const key of keys(elements[id])) join(groups, key, id);
      for (const key of keys(before)) {
        const group = groups.get(key) ?? [];
        group.splice(group.lastIndexOf(id), 1);
        if (!group.length) groups.delete(key);
      }
    },
  );
}

const tally = maintained(
  (elements: Elements<object>) => ({ count: Object.keys(elements).length }),
  (index, id, before, elements) => {
    index.count += Number(id in elements) - Number(before !== undefined);
  },
);

export const countOf = (elements: Elements<object>): number => tally(elements).count;

/** Tells whether any element of a collection passes a test, without going through them all after each edit. */
export function anyThat<Element>(test: (element: Element) => boolean): (elements: Elements<Element>) => boolean {
  const passing = maintained<Element, Set<string>>(
    (elements) => new Set(Object.keys(elements).filter((id) => test(elements[id] as Element))),
    (ids, id, _, elements) => {
      const element = elements[id];
      if (element && test(element)) ids.add(id);
      else ids.delete(id);
    },
  );
  return (elements) => passing(elements).size > 0;
}
