/** Cuts fault trees into sheets that stay legible on paper, joined by numbered transfers. */
import { countedInputs, isConstraint, roleOf } from "../../model/dynamic";
import { descendants } from "../../model/graph";
import { inputAt, type Place } from "../../model/places";
import { byId, type Model } from "../../model/types";
import { gatesThatFit, type Layout, layOut } from "./layout";
import type { Look } from "./node";

export interface Sheet {
  number: number;
  /** The gate at its top. */
  top: string;
  title: string;
  layout: Layout;
  /** The numbers of the sheets that transfer to this one. */
  from: number[];
  /** For a LayoutPicture: numbers the transfers. */
  look: (place: Place) => Look;
}

// No id holds this character.
const CONTINUED = "~";

/** Gives each gate that is wider than a sheet made-up inputs that stand for runs of its own. */
function splitWideGates(model: Model, tops: string[], columns: number): Model {
  const gates = byId(model.gates);
  for (const id of descendants(model, tops)) {
    const gate = gates[id];
    if (!gate?.inputs || gate.inputs.length <= columns) continue;
    const total = gate.inputs.length;
    let runs = gate.inputs.map((input, at) => ({ id: input, first: at + 1, last: at + 1 }));
    while (runs.length > columns) {
      const grouped = [];
      while (runs.length > 1 && grouped.length + runs.length > columns) {
        const run = runs.splice(-columns);
        const [first, last] = [run[0]?.first ?? 0, run.at(-1)?.last ?? 0];
        const made = `${id}${CONTINUED}${first}-${last}`;
        const description = `Inputs ${first} to ${last} of ${total}`;
        const type = isConstraint(gate) ? "or" : gate.type;
        gates[made] = { name: gate.name, description, type, inputs: run.map((part) => part.id) };
        grouped.unshift({ id: made, first, last });
      }
      runs = [...runs, ...grouped];
    }
    gates[id] = { ...gate, inputs: runs.map((run) => run.id) };
  }
  return { ...model, gates };
}

/** Each of `tops` starts a sheet. Every gate under them is drawn on exactly one. */
export function paginate(source: Model, tops: string[], limits: { columns: number; rows: number }): Sheet[] {
  const model = splitWideGates(source, tops, Math.max(2, limits.columns));
  const sheets: Sheet[] = [];
  const drawnOn = new Map<string, Sheet>();
  const starts = new Set(tops);
  const look = (place: Place): Look => {
    const { id, parent = "" } = place;
    return {
      sheet: drawnOn.get(id)?.number.toString(),
      continued: id.includes(CONTINUED),
      inputCount: countedInputs(source, source.gates[id]).length,
      role: roleOf(source, parent.split(CONTINUED)[0] ?? "", inputAt(place)) ?? "",
    };
  };
  for (const first of new Set(tops)) {
    const pending = [first];
    for (const top of pending) {
      const mayOpen = (id: string) => !starts.has(id) && !drawnOn.has(id) && !id.includes(CONTINUED);
      const open = gatesThatFit(model, top, limits, mayOpen);
      const layout = layOut(model, top, (id) => (open.has(id) ? "open" : "transfer"));
      const title = `${model.gates[top]?.name}${top.includes(CONTINUED) ? " (continued)" : ""}`;
      const sheet = { number: sheets.length + 1, top, title, layout, from: [], look };
      sheets.push(sheet);
      for (const id of open) drawnOn.set(id, sheet);
      for (const { id, form } of layout.nodes) {
        if (form !== "transfer" || starts.has(id) || drawnOn.has(id)) continue;
        starts.add(id);
        pending.push(id);
      }
    }
  }
  for (const sheet of sheets) {
    const targets = sheet.layout.nodes.filter((node) => node.form === "transfer").map((node) => drawnOn.get(node.id));
    for (const target of new Set(targets)) if (target !== sheet) target?.from.push(sheet.number);
  }
  return sheets;
}
