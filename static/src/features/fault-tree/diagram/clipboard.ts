/** Copy, cut and paste in the diagram. */
import { signal } from "@preact/signals";
import { type Clip, clipOf, pasteClip } from "../../../model/edits/clips";
import { indexOf, link, move } from "../../../model/edits/fault-trees";
import { caption } from "../../../model/names";
import { inputAt, type Place, placeOf } from "../../../model/places";
import { doc, modelId, readOnly } from "../../../store/document";
import { firstFew } from "../../../ui/format";
import { toast, toastError } from "../../../ui/overlays/toast";
import { parseBlock } from "../../../workbench/tables/block";
import { findHeadings, mayHaveHeadings } from "../../../workbench/tables/headings";
import { openEquations } from "../equations/dialog";
import { editAndSelect, insertionPoint, outermost } from "./editing";
import { addRows } from "./pasted-rows";

const CLIP_TYPE = "application/x-treefall+json";

/** What this tab copied last. A menu item cannot read the system's clipboard, so it pastes this. */
export const lastClip = signal<Clip | null>(null);
/** As in a spreadsheet, what is cut stays until it is pasted, so nothing that refers to it is lost on the way. */
export const cutPlaces = signal<Place[]>([]);

export function copy({ cut = false } = {}): void {
  const nodes = outermost();
  const clip = clipOf(doc.value, modelId, nodes.map(inputAt));
  lastClip.value = clip;
  cutPlaces.value = cut ? nodes.filter((node) => node.up).map(placeOf) : [];
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData("text/plain", nodes.map((node) => caption(node.element)).join("\n"));
    event.clipboardData?.setData(CLIP_TYPE, JSON.stringify(clip));
    event.preventDefault();
  };
  // The newer clipboard interface is missing on plain HTTP, which plant networks often use.
  addEventListener("copy", fill, { capture: true });
  document.execCommand("copy");
  removeEventListener("copy", fill, { capture: true });
  if (cut) toast("Select a gate and paste to move it there.");
}

export function paste({ asNew = false, clip = lastClip.value } = {}): void {
  if (!clip) return;
  const { gate, at } = insertionPoint();
  const cut = !asNew && clip.source === modelId ? cutPlaces.value.filter((it) => clip.roots.includes(inputAt(it))) : [];
  const pasted = editAndSelect(cut.length ? "Move" : "Paste", (draft) => {
    if (cut.length && cut.every((place) => indexOf(draft, place) >= 0)) return move(draft, cut, gate, at);
    return link(draft, gate, pasteClip(draft, clip, modelId, asNew), at);
  });
  if (pasted) cutPlaces.value = [];
}

export function duplicate(): void {
  const clip = clipOf(doc.value, modelId, outermost().map(inputAt));
  const { gate, at } = insertionPoint(true);
  editAndSelect("Duplicate", (draft) => link(draft, gate, pasteClip(draft, clip, modelId, true), at));
}

async function pasteRows(text: string): Promise<void> {
  const [{ gate, at }, block] = [insertionPoint(), parseBlock(text)];
  const headings = mayHaveHeadings(doc.value, block) ? await findHeadings(doc.value, block) : null;
  editAndSelect("Paste events", (draft) => {
    const { ids, unchanged } = addRows(draft, block, headings);
    const added = link(draft, gate, ids, at);
    if (unchanged.length) toast(`Reused without the pasted probability: ${firstFew(unchanged)}.`, { error: true });
    return added;
  });
}

let shiftHeld = false;
addEventListener(
  "keydown",
  (event) => {
    shiftHeld = event.shiftKey && event.key !== "Insert";
  },
  true,
);

export function onPaste(event: ClipboardEvent): void {
  const [own, text = ""] = [CLIP_TYPE, "text/plain"].map((type) => event.clipboardData?.getData(type));
  if (readOnly.value) return;
  event.preventDefault();
  // With Shift, a browser offers plain text alone.
  if (own || !text.trim() || (shiftHeld && lastClip.value))
    paste({ asNew: shiftHeld, clip: own ? JSON.parse(own) : undefined });
  else if (/^\s*("[^"\n]+"|[^\s=]+) *:?=/m.test(text)) openEquations(text);
  else pasteRows(text).catch(toastError);
}
