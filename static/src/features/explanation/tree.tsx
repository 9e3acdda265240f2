/** The failed path, drawn as a fault tree in which every input is needed. */
import type { Received } from "../../api/types";
import { type Layout, layOut } from "../../drawing/fault-tree/layout";
import type { Look } from "../../drawing/fault-tree/node";
import { idOf } from "../../model/names";
import { type Model, toModel } from "../../model/types";
import { firstFew, formatMeasured } from "../../ui/format";

type Explanation = Received<"Explanation">;

/** More successes than this under one gate share a box. The list beside the tree has them all. */
const MOST_SUCCESSES = 2;

export interface FailedTree {
  layout: Layout;
  look: (id: string) => Look | undefined;
}

export function failedTree({ path, events }: Explanation, own: Model): FailedTree {
  const [model, looks] = [toModel({ name: "" }), new Map<string, Look>()];
  const isSuccess = (place: number) => path[place]?.kind === "success";
  const addSuccess = (id: string, name: string, description: string, tag: string) => {
    model.events[id] = { name, description, type: "conditioning" };
    looks.set(id, { tone: "success", tag });
    return id;
  };
  const inputsOf = (inputs: number[], id: string) => {
    const successes = inputs.filter(isSuccess).map((place) => path[place]?.name ?? "");
    if (successes.length <= MOST_SUCCESSES) return inputs.map((place) => `s${place}`);
    const gathered = addSuccess(
      `${id}-successes`,
      `${successes.length} successes`,
      firstFew(successes, 3),
      "None occurs",
    );
    return [...inputs.filter((place) => !isSuccess(place)).map((place) => `s${place}`), gathered];
  };
  for (const [place, { name, description, kind, inputs }] of path.entries()) {
    const id = `s${place}`;
    if (kind === "success") addSuccess(id, name, description, "Does not occur");
    else if (kind === "gate") {
      model.gates[id] = { name, description, type: inputs.length > 1 ? "and" : "or", inputs: inputsOf(inputs, id) };
    } else {
      const event = events.find((each) => each.name === name);
      const initiating = event?.measure === "frequency";
      model.events[id] = {
        name,
        description,
        type: initiating ? "initiating" : own.events[idOf(own, name) ?? ""]?.type,
      };
      looks.set(id, { tone: "danger", tag: initiating ? "Occurs" : "Fails", value: event && formatMeasured(event) });
    }
  }
  return { layout: layOut(model, "s0"), look: (id) => looks.get(id) };
}
