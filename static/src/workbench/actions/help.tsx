import { view } from "../../store/view";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { keyLabel, shortcutOf } from "./action";
import { registeredActions } from "./keyboard";

const GESTURES = [
  ["Describe", "Type a capital"],
  ["Move or reorder", "Drag"],
  ["Reuse under another gate", keyLabel("Mod+drag")],
  ["Select several", "Shift click or drag"],
  ["Zoom", keyLabel("Mod+scroll")],
];

function Help({ close }: { close: () => void }) {
  const groups = new Map<string, string[][]>();
  for (const action of registeredActions()) {
    const [keys, rows] = [shortcutOf(action), groups.get(action.group) ?? []];
    if (keys && (action.views?.includes(view.value.kind) ?? true))
      groups.set(action.group, [...rows, [action.label, keys]]);
  }
  if (view.value.kind === "gate") groups.set("Mouse and typing", GESTURES);
  return (
    <Dialog wide class="help" title="Keyboard shortcuts" onClose={close}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <div class="help-groups" tabIndex={0}>
        {[...groups].map(([group, rows]) => (
          <section key={group}>
            <h3>{group}</h3>
            <dl>
              {rows.map(([label, keys]) => (
                <div class="row">
                  <dt class="grow">{label}</dt>
                  <dd>
                    <kbd>{keys}</kbd>
                  </dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}

export const openHelp = (): void => openDialog((close) => <Help close={close} />);
