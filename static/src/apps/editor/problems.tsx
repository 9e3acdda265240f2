import { CircleCheck, TriangleAlert } from "lucide-preact";
import { useState } from "preact/hooks";
import { doc } from "../../store/document";
import { checked, problems } from "../../store/live";
import { Badge, EmptyState } from "../../ui/feedback";
import { formatCount } from "../../ui/format";
import { perform } from "../../workbench/actions/action";
import { actionNamed } from "../../workbench/actions/keyboard";
import type { TabEntry } from "../../workbench/feature";
import { focusDiagram } from "../../workbench/navigation/fault-tree-page";
import { goTo } from "../../workbench/navigation/go-to";

const PAGE = 200;

function ProblemList() {
  const [shown, setShown] = useState(PAGE);
  const all = problems.value;
  if (!checked.value) return <EmptyState title="Checking the model…" />;
  if (!all.length) {
    return (
      <EmptyState icon={CircleCheck} title="No problems">
        Anything unfinished, such as an empty gate or an event with no probability, is listed here.
      </EmptyState>
    );
  }
  return (
    <div class="problem-list">
      {all.slice(0, shown).map(({ collection, element, message }) => (
        <button
          key={element + message}
          type="button"
          class="option"
          onClick={() => {
            if (collection === "model") return perform(actionNamed("settings"));
            goTo(collection, element);
            focusDiagram();
          }}
        >
          <TriangleAlert size={15} />
          <span>{message}</span>
          <span class="grow truncate muted">
            {collection !== "model" && doc.value[collection][element]?.description}
          </span>
        </button>
      ))}
      {all.length > shown && (
        <button type="button" class="option link" onClick={() => setShown(shown + PAGE)}>
          Show more of the other {formatCount(all.length - shown)}
        </button>
      )}
    </div>
  );
}

function ProblemCount() {
  const count = problems.value.length;
  return checked.value && <Badge tone={count ? "warning" : undefined}>{formatCount(count)}</Badge>;
}

export const PROBLEMS_TAB: TabEntry = {
  id: "problems",
  order: 1000,
  label: "Problems",
  Panel: ProblemList,
  Badge: ProblemCount,
};
