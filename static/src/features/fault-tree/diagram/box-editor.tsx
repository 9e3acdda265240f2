/** Typing straight into a box: its description, its value and its name. */
import { batch } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Viewport } from "../../../drawing/canvas/viewport";
import { BOX_WIDTH } from "../../../drawing/fault-tree/box";
import type { TreeNode } from "../../../drawing/fault-tree/layout";
import {
  describe,
  FIGURE_RANGES,
  figureOf,
  keepsAnotherFigure,
  mainFigure,
  nameFault,
  rename,
  setFigure,
} from "../../../model/edits/elements";
import { replace } from "../../../model/edits/fault-trees";
import { isGate } from "../../../model/types";
import { doc } from "../../../store/document";
import { edit, retract } from "../../../store/edits";
import { numberFault } from "../../../ui/fields";
import { formatExact, parseNumber } from "../../../ui/format";
import { toast } from "../../../ui/overlays/toast";
import { comboboxAttributes, type Suggestion, Suggestions, stepActive } from "../../../ui/picker";
import { focusDiagram } from "../../../workbench/navigation/fault-tree-page";
import { suggestElements } from "../../../workbench/views/element-picker";
import { editAndSelect, type Typing, typing } from "./editing";
import { reusableUnder } from "./reuse";

interface BoxEditorProps {
  node: TreeNode;
  session: Typing;
  viewport: Viewport;
}

const WIDTH = 196;

export function BoxEditor({ node, session, viewport }: BoxEditorProps) {
  const { id, element } = node;
  const figure = isGate(element) ? undefined : mainFigure(element);
  const [initial] = useState(() => {
    const value = figure && !isGate(element) ? figureOf(element, figure) : undefined;
    return {
      description: element.description ?? "",
      name: element.name,
      value: value === undefined ? "" : formatExact(value),
    };
  });
  const typed = useRef({ ...initial, description: session.text ?? initial.description }).current;
  const [{ active, error }, setState] = useState<{ active?: number; error?: string }>({});
  const root = useRef<HTMLFieldSetElement>(null);
  const finished = useRef(false);

  // A new input with nothing under it can still be swapped for an existing element, or abandoned.
  const accept = useMemo(
    () => (session.fresh && node.parent && !node.children.length ? reusableUnder(node.parent) : null),
    [],
  );
  const query = typed.name !== initial.name ? typed.name.trim() : typed.description.trim();
  const matches = accept && query ? suggestElements(doc.value, query, { accept }, 5) : [];
  const offers = matches.map((match) => ({ ...match, end: <span class="muted">Reuse</span> }));
  // A name means that element. A like description may well be another component, so it is only offered.
  const chosen = active ?? (offers[0]?.label.toLowerCase() === query.toLowerCase() ? 0 : -1);

  const finish = (work?: () => void) => {
    if (finished.current) return;
    finished.current = true;
    if (root.current?.contains(document.activeElement)) focusDiagram();
    batch(() => {
      work?.();
      if (typing.value === session) typing.value = null;
    });
  };
  const faults = () => ({
    value: figure && numberFault(typed.value, FIGURE_RANGES[figure]),
    name: typed.name !== initial.name && nameFault(doc.value, id, typed.name),
  });
  const save = () => {
    const { name, value } = faults();
    if (value || name)
      toast(`The ${value ? figure : "name"} of ${initial.name} was left as it was. ${value || name}`, { error: true });
    const label = `Change ${initial.name}`;
    edit(
      label,
      (draft) => {
        if (typed.description !== initial.description) describe(draft, id, typed.description.trim());
        if (typed.name !== initial.name && !name) rename(draft, id, typed.name);
        if (typed.value !== initial.value && figure && !value) setFigure(draft, id, figure, parseNumber(typed.value));
      },
      { amend: session.fresh },
    );
  };
  const swapFor = (offer: Suggestion) =>
    finish(() => {
      editAndSelect(`Reuse ${offer.label}`, (draft) => [replace(draft, node, offer.id)], { amend: true });
      if (keepsAnotherFigure(doc.value.events[offer.id], parseNumber(typed.value)))
        toast(`${offer.label} is reused as it is, without the value that you typed.`, { error: true });
    });

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.isComposing) return;
    const offer = offers[chosen];
    const fields = [...(root.current?.querySelectorAll<HTMLInputElement>("textarea, input") ?? [])];
    if (event.key === "Escape") finish(accept && !query && !typed.value ? retract : undefined);
    else if (event.key === "Enter" && event.shiftKey) return;
    else if (event.key === "Enter" && offer) swapFor(offer);
    else if (event.key === "Enter") {
      const { name, value } = faults();
      if (value || name) setState({ error: value || name || "" });
      else finish(save);
      // With Ctrl, the key goes on to start an analysis.
      if (event.ctrlKey || event.metaKey) return;
    } else if (event.key === "Tab") {
      const next = fields.at(
        (fields.indexOf(event.target as HTMLInputElement) + (event.shiftKey ? -1 : 1)) % fields.length,
      );
      next?.focus();
      if (next instanceof HTMLInputElement) next.select();
    } else {
      const next = stepActive(event, chosen, offers.length);
      if (next !== null) setState({ active: next });
      return;
    }
    event.preventDefault();
  };

  useLayoutEffect(() => {
    const find = (name: string) => root.current?.querySelector<HTMLInputElement>(`[name=${name}]`);
    const field = find(session.field) ?? find("description");
    field?.focus({ preventScroll: true });
    field?.setSelectionRange(session.text ? field.value.length : 0, field.value.length);
  }, []);

  // Someone else may delete the element, or Back may leave the page.
  useLayoutEffect(() => () => finish(save), []);

  const bind = (name: keyof typeof typed) => ({
    name,
    value: typed[name],
    autocomplete: "off",
    onKeyDown,
    onInput: (event: { currentTarget: { value: string } }) => {
      typed[name] = event.currentTarget.value;
      setState({});
    },
  });
  const { x, y, k } = viewport.transform.value;
  const width = Math.max(WIDTH, BOX_WIDTH * k + 8);
  const style = {
    left: `${node.x * k + x - width / 2}px`,
    top: `${node.y * k + y - 4}px`,
    width: `${width}px`,
    minHeight: `${node.height * k + 8}px`,
  };
  return (
    <fieldset
      ref={root}
      class="box-editor"
      aria-label={`Edit ${initial.name}`}
      style={style}
      onFocusOut={(event) =>
        document.hasFocus() && !event.currentTarget.contains(event.relatedTarget as Node) && finish(save)
      }
    >
      <textarea
        {...bind("description")}
        aria-label="Description"
        aria-controls={offers.length ? "reusable" : undefined}
        aria-activedescendant={comboboxAttributes("reusable", offers.length > 0, chosen)["aria-activedescendant"]}
        dir="auto"
        maxLength={20_000}
        placeholder={accept ? "Describe it, or type a name to reuse" : "Describe what goes wrong"}
      />
      <div class="box-editor-footer">
        {figure && (
          <input
            {...bind("value")}
            class="number"
            aria-label={figure === "frequency" ? "Frequency per year" : "Probability"}
            placeholder={figure === "frequency" ? "Per year (Tab)" : "Probability (Tab)"}
            inputMode="decimal"
          />
        )}
        <input {...bind("name")} aria-label="Name" maxLength={500} />
      </div>
      {error && (
        <p class="field-note error" role="alert">
          {error}
        </p>
      )}
      {offers.length > 0 && root.current && (
        <Suggestions
          id="reusable"
          label="Reuse"
          items={offers}
          active={chosen}
          onPick={swapFor}
          anchor={root.current}
        />
      )}
    </fieldset>
  );
}
