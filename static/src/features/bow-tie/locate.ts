/** Finds the part of a bow-tie that a comment, a visitor or a search result is about. */
import { allLines, subjectName } from "../../model/bow-ties";
import { doc } from "../../store/document";
import { openView } from "../../store/view";
import { openBowTie } from "./editing/state";
import { keyOf } from "./picture/layout";

export const REGISTER = "barriers";

/** A threat on a line of its own, a consequence, a barrier, or as `BARRIER/FACTOR` a degradation factor. */
export function locateInBowTie(key: string): { name: string; open: () => void } | undefined {
  const [model, [id = "", factor]] = [doc.value, key.split("/")];
  const barrier = model.barriers[id];
  const line = allLines(model).find((each) =>
    barrier ? each.barriers.includes(id) : each.subject === key && each.id !== key,
  );
  if (!barrier) return line && { name: subjectName(model, line), open: () => openBowTie(line.tree, keyOf(line)) };
  const name = factor ? barrier.degradations?.find((each) => each.id === factor)?.name : barrier.name;
  const open = () => (line ? openBowTie(line.tree, keyOf(line, key)) : openView({ kind: REGISTER }));
  return name === undefined ? undefined : { name, open };
}
