import "./inspector-actions.css";
import { Button } from "../../ui/button";
import { type Action, isAvailable, perform } from "../actions/action";
import { focusDiagram } from "../navigation/fault-tree-page";

/** A button for each of these actions that applies now. The keys go back to the diagram after it. */
export function InspectorActions({ actions }: { actions: Action[] }) {
  return actions.filter(isAvailable).map((action) => (
    <Button
      key={action.id}
      class="inspector-action"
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
