import { ancestors, nameOf } from "../../../model/graph";
import { doc } from "../../../store/document";
import { openFinder } from "../../../ui/overlays/finder";
import { suggestElements } from "../../../workbench/views/element-picker";
import { insertionPoint, reuse } from "./editing";

/** Accepts what can become one more input of this gate. */
export function reusableUnder(gate: string): (id: string) => boolean {
  const barred = new Set([...ancestors(doc.value, [gate]), ...(doc.value.gates[gate]?.inputs ?? [])]);
  return (id) => !barred.has(id);
}

export function openReuse(): void {
  const { gate } = insertionPoint();
  const accept = reusableUnder(gate);
  openFinder(`Reuse an event or gate under ${nameOf(doc.value, gate)}`, (query) =>
    suggestElements(doc.value, query, { accept }, 50).map((item) => ({ ...item, run: () => reuse(item.id) })),
  );
}
