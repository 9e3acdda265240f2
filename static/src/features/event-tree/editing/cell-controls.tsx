/** What floats at the selected cell: its toolbar, or the field that a key has opened. */
import { Ellipsis } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Rect, Viewport } from "../../../drawing/canvas/viewport";
import { readOnly } from "../../../store/document";
import { IconButton } from "../../../ui/button";
import { openMenu } from "../../../ui/overlays/menu";
import { isAvailable, keyLabel, perform } from "../../../workbench/actions/action";
import { focusDiagram } from "../../../workbench/navigation/fault-tree-page";
import { CELL_ACTIONS, cellMenu } from "./actions";
import { FIELDS } from "./fields";
import { onScreen } from "./pinning";
import { cell, type PromptKind, prompt } from "./selection";

const GAP = 4;

interface BesideProps {
  viewport: Viewport;
  /** Where it goes if there is room; if not, below. It is always inside the canvas. */
  side?: "above" | "left";
  children: ComponentChildren;
}

function Beside({ viewport, side, children }: BesideProps) {
  const ref = useRef<HTMLDivElement>(null);
  const [box, room]: [Rect, Viewport["size"]["value"]] = [onScreen(viewport, cell.value), viewport.size.value];
  useLayoutEffect(() => {
    if (!ref.current) return;
    const { offsetWidth: width, offsetHeight: height, style } = ref.current;
    const [over, under] = [box.y - height - GAP, box.y + box.height + GAP];
    const before = side === "left" && box.x - width - GAP >= 0;
    const left = before ? box.x - width - GAP : box.x + (box.width - width) / 2;
    const top = (side === "above" && over >= 0) || under + height > room.height ? over : under;
    style.left = `${Math.max(GAP, Math.min(room.width - width - GAP, left))}px`;
    style.top = `${before ? box.y + (box.height - height) / 2 : top}px`;
  });
  return (
    <div ref={ref} class="floating cell-tools" role="toolbar" aria-label="Selected part">
      {children}
    </div>
  );
}

function Prompt({ kind }: { kind: PromptKind }) {
  const ref = useRef<HTMLFieldSetElement>(null);
  const Field = FIELDS[kind];
  useLayoutEffect(() => {
    const input = ref.current?.querySelector("input");
    input?.focus({ preventScroll: true });
    input?.select();
    // A picker opens its list when clicked.
    input?.click();
    // This listener comes after the field's own, and waits for the field to show what is wrong with its text.
    input?.addEventListener("keydown", ({ key, isComposing }) =>
      queueMicrotask(() => {
        const entered = key === "Enter" && !input.role && input.ariaInvalid !== "true";
        if (!isComposing && (entered || key === "Escape")) focusDiagram();
      }),
    );
  }, []);
  const close = () => {
    if (prompt.value === kind) prompt.value = null;
  };
  return (
    <fieldset ref={ref} class="cell-prompt" onFocusOut={close}>
      <Field cell={cell.value} onPicked={focusDiagram} />
    </fieldset>
  );
}

export function CellControls({ viewport }: { viewport: Viewport }) {
  const at = cell.value;
  if (prompt.value && !readOnly.value) {
    return (
      <Beside viewport={viewport}>
        <Prompt key={`${at.key} ${prompt.value}`} kind={prompt.value} />
      </Beside>
    );
  }
  const actions = CELL_ACTIONS.filter(isAvailable);
  const box = onScreen(viewport, at);
  const { width, height } = viewport.size.value;
  if (!actions.length || box.x + box.width < 0 || box.x > width || box.y + box.height < 0 || box.y > height)
    return null;
  return (
    <Beside viewport={viewport} side={!at.stretch ? "above" : at.kind === "outcome" ? "left" : undefined}>
      {actions.flatMap((action) =>
        action.icon ? (
          <IconButton
            key={action.id}
            small
            icon={action.icon}
            label={action.label}
            title={action.keys?.[0] ? `${action.label} (${keyLabel(action.keys[0])})` : action.label}
            onClick={() => {
              focusDiagram();
              perform(action);
            }}
          />
        ) : (
          []
        ),
      )}
      <IconButton
        small
        icon={Ellipsis}
        label="All that can be done here"
        onClick={(event) => openMenu(event.currentTarget, cellMenu())}
      />
    </Beside>
  );
}
