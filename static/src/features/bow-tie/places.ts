import { allLines, subjectName } from "../../model/bow-ties";
import type { Model } from "../../model/types";
import { keyOf } from "./picture/layout";

export interface Place {
  name: string;
  tree: string;
  key: string;
}

/** By barrier: the lines that it stands on, and the degradation factors that it controls. */
export function placesOf(model: Model): Map<string, Place[]> {
  const places = new Map<string, Place[]>();
  const add = (id: string, place: Place) => places.set(id, [...(places.get(id) ?? []), place]);
  const seen = new Set<object>();
  for (const line of allLines(model)) {
    for (const id of line.barriers) {
      add(id, { name: subjectName(model, line), tree: line.tree, key: keyOf(line, id) });
      for (const factor of model.barriers[id]?.degradations?.filter((each) => !seen.has(each)) ?? []) {
        seen.add(factor);
        for (const control of factor.controls ?? [])
          add(control, { name: factor.name, tree: line.tree, key: keyOf(line, id, factor.id, control) });
      }
    }
  }
  return places;
}
