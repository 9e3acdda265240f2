/** What floats at the selected cell: its toolbar, or the field that a key has opened. */
import { Ellipsis } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isAvailable, keyLabel, menuChoice, perform } from "../../actions/action";
import type { Rect, Viewport } from "../../canvas/viewport";
import { focusDiagram } from "../../diagram/page";
import { readOnly } from "../../store/document";
import { IconButton } from "../../ui/button";
import { openMenu } from "../../ui/menu";
import { CELL_ACTIONS } from "./actions";
import { FIELDS } from "./fields";
import { onScreen } from "./pinning";
import { cell, type PromptKind, prompt } from "./selection";

const GAP = 4;

export const cellMenu = () => CELL_ACTIONS.filter(isAvailable).map(menuChoice);

/** Above a head where there is room, below anything else, and always inside the canvas. */
function Beside({ viewport, above, children }: { viewport: Viewport; above: boolean; children: ComponentChildren }) {
  const ref = useRef<HTMLDivElement>(null);
  const [box, room]: [Rect, Viewport["size"]["value"]] = [onScreen(viewport, cell.value), viewport.size.value];
  useLayoutEffect(() => {
    if (!ref.current) return;
    const { offsetWidth: width, offsetHeight: height, style } = ref.current;
    const [over, under] = [box.y - height - GAP, box.y + box.height + GAP];
    style.left = `${Math.max(GAP, Math.min(room.width - width - GAP, box.x + (box.width - width) / 2))}px`;
    style.top = `${(above && over >= 0) || under + height > room.height ? over : under}px`;
  });
  return (
    <div ref={ref} class="floating">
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
  }, []);
  // After the field has had the key, and has had time to say what is wrong with its text.
  const finish = (event: KeyboardEvent & { currentTarget: HTMLElement }) => {
    if (event.isComposing) return;
    const input = event.target as HTMLInputElement;
    if (event.key === "Escape") queueMicrotask(() => setTimeout(focusDiagram));
    if (event.key === "Enter" && !input.role)
      setTimeout(() => input.ariaInvalid !== "true" && input === document.activeElement && focusDiagram());
  };
  const close = () => {
    if (prompt.value === kind) prompt.value = null;
  };
  return (
    <fieldset ref={ref} class="cell-prompt" onKeyDownCapture={finish} onFocusOut={close}>
      <Field cell={cell.value} onPicked={focusDiagram} />
    </fieldset>
  );
}

export function CellControls({ viewport }: { viewport: Viewport }) {
  const at = cell.value;
  if (prompt.value && !readOnly.value) {
    return (
      <Beside viewport={viewport} above={false}>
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
    <Beside viewport={viewport} above={!at.stretch}>
      {actions.flatMap((action) =>
        action.icon ? (
          <IconButton
            key={action.id}
            small
            icon={action.icon}
            label={action.label}
            title={`${action.label} (${keyLabel(action.keys?.[0] ?? "")})`}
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
