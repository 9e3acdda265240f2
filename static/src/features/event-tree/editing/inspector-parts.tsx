import { readOnly } from "../../../store/document";
import { TextField } from "../../../ui/fields";
import { InspectorActions } from "../../../workbench/views/inspector-actions";
import { CELL_ACTIONS } from "./actions";

interface DescriptionProps {
  label?: string;
  of: { description?: string };
  onCommit: (description: string) => void;
}

export function DescriptionField({ label = "Description", of, onCommit }: DescriptionProps) {
  return (
    <TextField multiline label={label} value={of.description ?? ""} disabled={readOnly.value} onCommit={onCommit} />
  );
}

/** Those of the named actions that apply now. */
export function ActionButtons({ ids }: { ids: string[] }) {
  const named = CELL_ACTIONS.filter((action) => ids.some((id) => action.id === `event-tree-${id}`));
  return <InspectorActions actions={named} />;
}
