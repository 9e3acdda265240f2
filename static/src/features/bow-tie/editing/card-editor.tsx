/** The field that lies on a card while its name or number is typed. Tab finishes it and opens the next. */
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Viewport } from "../../../drawing/canvas/viewport";
import { allLines, subjectName } from "../../../model/bow-ties";
import { search } from "../../../model/names";
import { doc } from "../../../store/document";
import { numberFault } from "../../../ui/fields";
import { formatExact, parseNumber } from "../../../ui/format";
import { toast } from "../../../ui/overlays/toast";
import { type Suggestion, Suggestions, stepActive } from "../../../ui/picker";
import { focusDiagram } from "../../../workbench/navigation/fault-tree-page";
import { UNNAMED_TOP } from "../edits/bow-ties";
import type { Kind } from "../picture/layout";
import { addBarrier, addLine, change, linesOn, NOUNS, numberOf, rename } from "./commands";
import { layout, pick, selected, typing } from "./state";

const MOST_SUGGESTED = 6;
const LEAST_WIDTH = 124;

/** What is in the model already, and could be used again. */
function reusable(kind: Kind, query: string): Suggestion[] {
  const model = doc.value;
  if (query.trim().length < 2 || kind === "factor") return [];
  if (kind !== "threat") {
    const elements = kind === "consequence" ? model.end_states : model.barriers;
    return search([elements], query, MOST_SUGGESTED).map((id) => ({
      id,
      label: elements[id]?.name ?? "",
      detail: "Reuse",
    }));
  }
  const parts = new Set([
    ...Object.values(model.barriers).map(({ gate }) => gate),
    ...Object.values(model.event_trees).map(({ initiator }) => initiator?.centre),
    ...allLines(model).flatMap(({ id, subject }) => (id === subject ? [] : id)),
    ...linesOn("threat").map(({ subject }) => subject),
  ]);
  const found = search(
    [model.events, model.gates],
    query,
    MOST_SUGGESTED,
    (id) => !parts.has(id) && !model.gates[id]?.inline,
  );
  return found.map((id) => ({ id, label: subjectName(model, { side: "threat", subject: id }), detail: "Reuse" }));
}

/** After a name comes what a workshop asks next; after a number, the next number. */
function openNext(field: string, backwards: boolean): void {
  const card = selected.value;
  if (field === "number") {
    const cards = layout.value.cards.filter((each) => numberOf(each));
    // A barrier that stands on several lines is asked for once.
    const asked = cards.filter(
      (each) => each.key === card.key || (each.id !== card.id && cards.find(({ id }) => id === each.id) === each),
    );
    const next = asked[asked.findIndex(({ key }) => key === card.key) + (backwards ? -1 : 1)];
    if (next) pick(next.key, "number");
  } else if (backwards) return;
  else if (card.kind === "hazard") pick("top", "name");
  else if (card.kind === "top") layout.value.next.threat && addLine("threat");
  else addBarrier();
}

function hintFor(field: string, kind: Kind): string {
  if (field === "number") return "Tab: next number";
  if (kind === "hazard" || kind === "top") return `Tab: ${kind === "top" ? "a threat" : "the top event"}`;
  return `Tab: ${kind === "factor" || kind === "control" ? "a control" : "a barrier"}`;
}

export function CardEditor({ viewport, task }: { viewport: Viewport; task: NonNullable<typeof typing.value> }) {
  const [list, input, card] = [useId(), useRef<HTMLTextAreaElement>(null), selected.value];
  const slot = task.field === "number" ? numberOf(card) : undefined;
  const [first] = useState(() => {
    if (slot) return slot.value === null ? "" : formatExact(slot.value);
    return task.field === "new" || card.label === UNNAMED_TOP ? "" : card.label;
  });
  const [[text, active, fault], setState] = useState<[string, number, string?]>([first, -1]);
  const items = task.field === "new" ? reusable(task.kind, text) : [];
  const subject = useRef(card.key);
  useLayoutEffect(() => {
    input.current?.focus({ preventScroll: true });
    input.current?.select();
  }, []);

  /** False if what was typed cannot be used. */
  const save = (chosen?: Suggestion): boolean => {
    const typed = (chosen?.label ?? input.current?.value ?? "").replace(/\s+/g, " ").trim();
    if (typed === first) return true;
    if (task.field === "new") return change(`Add a ${task.noun}`, (draft) => task.make(draft, typed, chosen?.id));
    if (selected.value.key !== subject.current) {
      toast(`Someone has just removed that, so “${typed}” was not used.`, { error: true });
      return true;
    }
    if (!slot) return (!typed && card.kind !== "hazard") || rename(card, typed);
    const wrong = numberFault(typed, slot.range);
    if (wrong) setState([typed, -1, wrong]);
    return !wrong && slot.set(parseNumber(typed));
  };
  const close = () => {
    if (typing.value === task) typing.value = null;
  };
  const finish = (chosen?: Suggestion, tab?: KeyboardEvent) => {
    const isAbandoned = task.field === "new" && !chosen && !input.current?.value.trim();
    if (!save(chosen)) return;
    close();
    focusDiagram();
    if (tab && !isAbandoned) openNext(task.field, tab.shiftKey);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.isComposing) return;
    if (event.key === "Enter" || event.key === "Tab") finish(items[active], event.key === "Tab" ? event : undefined);
    else if (event.key === "Escape") {
      close();
      focusDiagram();
    } else {
      const next = stepActive(event, active, items.length);
      return next === null ? undefined : setState([text, next]);
    }
    event.preventDefault();
    event.stopPropagation();
  };
  const onBlur = () => {
    if (typing.value !== task || !document.hasFocus()) return;
    if (!save() && slot) toast(`${slot.label} was left as it was.`, { error: true });
    close();
  };

  const { x, y, k } = viewport.transform.value;
  const width = Math.max(LEAST_WIDTH, card.rect.width * k + 4);
  const middle = (card.rect.x + card.rect.width / 2) * k + x;
  const left = Math.max(4, Math.min(viewport.size.value.width - width - 4, middle - width / 2));
  const top = (card.kind === "top" ? -20 : card.rect.y) * k + y;
  const noun = task.field === "new" ? task.noun : NOUNS[card.kind];
  const label = slot?.label ?? noun.replace(/^./, (letter) => letter.toUpperCase());
  return (
    <div class="bow-tie-editor" style={{ left: `${left}px`, top: `${top}px`, width: `${width}px` }}>
      <textarea
        ref={input}
        aria-autocomplete="list"
        aria-controls={items.length ? list : undefined}
        aria-activedescendant={items[active] && `${list}-${active}`}
        rows={1}
        dir="auto"
        maxLength={450}
        aria-label={label}
        aria-invalid={!!fault}
        placeholder={label}
        value={text}
        onInput={(event) => setState([event.currentTarget.value, -1])}
        onKeyDown={onKeyDown}
        onBlur={onBlur}
      />
      <span class={fault ? "field-note error" : "field-note"} role={fault ? "alert" : undefined}>
        {fault ?? hintFor(task.field, card.kind)}
      </span>
      {items.length > 0 && (
        <Suggestions
          id={list}
          label="Already in the model"
          {...{ items, active }}
          onPick={finish}
          anchor={input.current?.parentElement}
        />
      )}
    </div>
  );
}
