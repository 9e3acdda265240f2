/** What the events of a result are, in words. Those that a CCF group makes are not in the model. */
import { elementOf } from "../../model/graph";
import { idOf } from "../../model/names";
import type { Model } from "../../model/types";

const MOST_MEMBERS = 4;
const AND = new Intl.ListFormat("en-GB");

/** For an event that a CCF group made, `members` names the events that it fails. */
export function describeEvent(model: Model, name: string, members?: readonly string[]): string | undefined {
  const own = (event: string) => elementOf(model, idOf(model, event) ?? "")?.description;
  if (!members) return own(name);
  const words = members.map((member) => own(member) || member);
  if (words.length === 1) return `${words[0]} (on its own)`;
  const rest = words.length - MOST_MEMBERS;
  return `${words.length} fail from one cause (${AND.format(rest > 1 ? [...words.slice(0, MOST_MEMBERS), `${rest} more`] : words)})`;
}

export const describerOf =
  (model: Model, { ccf_events: members }: { ccf_events: Record<string, string[]> }) =>
  (name: string) =>
    describeEvent(model, name, Object.hasOwn(members, name) ? members[name] : undefined);
