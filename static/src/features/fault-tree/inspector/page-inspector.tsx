/** The right-hand panel when nothing is selected: the fault tree, and the model's own settings. */

import { treeIndex } from "../../../model/graph";
import { doc, readOnly } from "../../../store/document";
import { edit } from "../../../store/edits";
import { TextField } from "../../../ui/fields";
import { shortcutOf } from "../../../workbench/actions/action";
import { actionNamed } from "../../../workbench/actions/keyboard";
import { pageTop } from "../../../workbench/navigation/fault-tree-page";
import { InspectorSection } from "../../../workbench/views/inspector-section";
import { ModelFields, requireName } from "../../../workbench/views/model-fields";

export function ModelSettings() {
  return (
    <InspectorSection title="Model">
      <ModelFields brief />
    </InspectorSection>
  );
}

const FIRST_KEYS = ["add-event", "add-gate", "describe", "make-and", "reuse", "help"];

export function PageInspector() {
  const id = treeIndex(doc.value.trees).get(pageTop.value) ?? "";
  const tree = doc.value.trees[id];
  return (
    <>
      {tree && (
        <InspectorSection title="Fault tree">
          <TextField
            key={id}
            label="Tree name"
            value={tree.name}
            disabled={readOnly.value}
            validate={requireName}
            onCommit={(name) =>
              edit("Rename the fault tree", (draft) => draft.patch("trees", id, { name: name.trim() }))
            }
          />
        </InspectorSection>
      )}
      <ModelSettings />
      {!readOnly.value && (
        <InspectorSection title="Select a box, then">
          <div class="key-hints">
            {FIRST_KEYS.map(actionNamed).map((action) => (
              <div key={action.id} class="row">
                <span class="grow muted">{action.label}</span>
                <kbd>{shortcutOf(action)}</kbd>
              </div>
            ))}
          </div>
        </InspectorSection>
      )}
    </>
  );
}
