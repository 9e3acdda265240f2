/** People and comments, as badges on the diagram and in the sidebar. */
import type { Mark } from "../../drawing/fault-tree/marks";
import { plural } from "../../ui/format";
import { colourOf, initialsOf } from "../../workbench/people/people";
import { goToComments } from "./comments/section";
import { openThreads } from "./comments/threads";
import { othersHere } from "./presence";

export function commentMarks(): [string, Mark][] {
  const counts = new Map<string, number>();
  for (const { keys, replies } of openThreads.value) {
    for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1 + replies.length);
  }
  return [...counts].map(([key, count]) => [
    key,
    { kind: "comments", text: String(count), title: plural(count, "open comment"), open: () => goToComments(key) },
  ]);
}

export function personMarks(): [string, Mark][] {
  return othersHere.value.flatMap((person) => {
    const mark: Mark = { kind: "person", text: initialsOf(person), colour: colourOf(person), title: person.name };
    return [`#${person.page}`, ...person.selection].map((key): [string, Mark] => [key, mark]);
  });
}
