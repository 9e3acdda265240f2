import { dependsOnTime } from "../../model/time";
import { DEFAULT_MISSION_TIME, type Settings } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { NumberField, TextField } from "../../ui/fields";
import { Blocks } from "../registry";

export const requireName = (name: string) => (name.trim() ? null : "Enter a name.");

const change = (label: string, fields: Partial<Settings>) => edit(label, (draft) => draft.patchModel(fields));

/** With `brief`, only those that this model has a use for. */
export function ModelFields({ brief }: { brief?: boolean }) {
  const [model, disabled] = [doc.value, readOnly.value];
  return (
    <>
      <TextField
        label="Model name"
        value={model.name}
        disabled={disabled}
        validate={requireName}
        onCommit={(name) => change("Rename the model", { name: name.trim() })}
      />
      <TextField
        label="About the model"
        multiline
        value={model.description ?? ""}
        disabled={disabled}
        onCommit={(description) => change("Describe the model", { description })}
      />
      {(!brief || dependsOnTime(model) || model.cutoff != null) && (
        <div class="field-pair">
          <NumberField
            label="Mission time (h)"
            min={0}
            required
            value={model.mission_time ?? DEFAULT_MISSION_TIME}
            disabled={disabled}
            onCommit={(hours) => change("Change the mission time", { mission_time: hours ?? undefined })}
          />
          <NumberField
            label="Default cut-off"
            placeholder="None"
            min={0}
            value={model.cutoff}
            disabled={disabled}
            onCommit={(cutoff) => change("Change the cut-off", { cutoff })}
          />
        </div>
      )}
      <Blocks slot="modelFields" all={!brief} />
    </>
  );
}
