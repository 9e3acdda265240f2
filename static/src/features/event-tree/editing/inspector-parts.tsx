import { readOnly } from "../../../store/document";
import { Button } from "../../../ui/button";
import { TextField } from "../../../ui/fields";
import { isAvailable, perform } from "../../../workbench/actions/action";
import { focusDiagram } from "../../../workbench/navigation/fault-tree-page";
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
  const actions = CELL_ACTIONS.filter(
    (action) => ids.some((id) => action.id === `event-tree-${id}`) && isAvailable(action),
  );
  return actions.map((action) => (
    <Button
      key={action.id}
      class="cell-action"
      icon={action.icon}
      variant={action.danger ? "danger" : undefined}
      onClick={() => {
        focusDiagram();
        perform(action);
      }}
    >
      {action.label}
    </Button>
  ));
}
