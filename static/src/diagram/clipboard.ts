/** Copy, cut and paste in the diagram. */
import { signal } from "@preact/signals";
import { openEquations } from "../equations/dialog";
import { parseBlock } from "../grid/block";
import { type Clip, clipOf, pasteClip } from "../model/clips";
import { Refusal } from "../model/draft";
import { setFigure } from "../model/element-edits";
import { caption, idOf, namer } from "../model/names";
import { indexOf, link, move, placeUnder } from "../model/tree-edits";
import { doc, modelId, readOnly } from "../store/document";
import type { Place } from "../store/view";
import { numberFault } from "../ui/fields";
import { parseNumber } from "../ui/format";
import { toast } from "../ui/toast";
import { editAndSelect, insertionPoint, outermost } from "./editing";
import { placeOf } from "./page";

const CLIP_TYPE = "application/x-treefall+json";

/** What this tab copied last. A menu item cannot read the system's clipboard, so it pastes this. */
export const lastClip = signal<Clip | null>(null);
/** As in a spreadsheet, what is cut stays until it is pasted, so nothing that refers to it is lost on the way. */
export const cutPlaces = signal<Place[]>([]);

export function copy({ cut = false } = {}): void {
  const nodes = outermost();
  const clip = clipOf(
    doc.value,
    modelId,
    nodes.map((node) => node.via ?? node.id),
  );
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
  const cut =
    !asNew && clip.source === modelId ? cutPlaces.value.filter((it) => clip.roots.includes(it.via ?? it.id)) : [];
  const pasted = editAndSelect(cut.length ? "Move" : "Paste", (draft) => {
    if (cut.length && cut.every((place) => indexOf(draft, place) >= 0)) return move(draft, cut, gate, at);
    const roots = pasteClip(draft, clip, modelId, asNew);
    link(draft, gate, roots, at);
    return roots.map((root) => placeUnder(draft, gate, root));
  });
  if (pasted) cutPlaces.value = [];
}

export function duplicate(): void {
  const nodes = outermost();
  const { gate, at } = insertionPoint(true);
  editAndSelect("Duplicate", (draft) => {
    const roots = pasteClip(
      draft,
      clipOf(
        draft.base,
        modelId,
        nodes.map((node) => node.via ?? node.id),
      ),
      modelId,
      true,
    );
    link(draft, gate, roots, at);
    return roots.map((root) => placeUnder(draft, gate, root));
  });
}

/** Each row is an event: an existing name, or a description, with a name before it or a probability after it. */
function pasteRows(rows: string[][]): void {
  const { gate, at } = insertionPoint();
  editAndSelect("Paste events", (draft) => {
    const [nextName, made] = [namer(draft.base), new Map<string, string>()];
    const ids = rows.map((cells, row) => {
      const figure = cells.length > 1 && parseNumber(cells.at(-1) ?? "") !== null ? cells.pop() : undefined;
      const [first = "", second] = cells;
      const known = idOf(draft.base, first) ?? made.get(first);
      if (known) return known;
      const fault = numberFault(figure ?? "", { min: 0, max: 1 });
      if (fault) throw new Refusal(`Row ${row + 1}, probability “${figure}”: ${fault} Nothing was pasted.`);
      let name = second === undefined ? nextName("B") : first;
      while (made.has(name)) name = nextName("B");
      const id = draft.add("events", { name, description: second ?? first });
      setFigure(draft, id, "probability", parseNumber(figure ?? ""));
      made.set(name, id);
      return id;
    });
    link(draft, gate, ids, at);
    return ids.map((id) => ({ id, parent: gate }));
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
  else
    pasteRows(
      parseBlock(text)
        .map((cells) => cells.filter(Boolean))
        .filter((cells) => cells.length),
    );
}
