/** The inspector of a branch, and of the end of a path. */
import { X } from "lucide-preact";
import { decidingHouses, sequenceKey } from "../../../model/event-tree-paths";
import { formatExpression } from "../../../model/expressions";
import { nameOf } from "../../../model/graph";
import { doc, readOnly } from "../../../store/document";
import { IconButton } from "../../../ui/button";
import { Notice } from "../../../ui/feedback";
import { Segmented } from "../../../ui/fields";
import { Value } from "../../../ui/value";
import { reveal } from "../../../workbench/navigation/fault-tree-page";
import { hasNoEstimate, isEstimate, SolvedValue } from "../../../workbench/results/estimate";
import { intervalText } from "../../../workbench/results/interval";
import { Facts } from "../../../workbench/results/solution-summary";
import { InspectorSection } from "../../../workbench/views/inspector-section";
import type { Cell } from "../cells";
import type { Stretch } from "../layout";
import { isValuedAlone } from "../values";
import { routeText, stateText } from "../wording";
import { changeSequence, setHouse } from "./changes";
import { EndStateField, HouseField, NameField, SeverityField, TransferField } from "./fields";
import { shownValues } from "./figures";
import { ActionButtons, DescriptionField } from "./inspector-parts";
import { sequenceAt, shownTree, treeId } from "./selection";

interface PathProps {
  at: Cell;
  stretch: Stretch;
}

const STATES = [
  { value: "true", label: "True" },
  { value: "false", label: "False" },
];

function Houses({ at, stretch: { branch, address, barrier } }: PathProps) {
  const id = treeId.value;
  const houses = Object.entries(branch.houses ?? {});
  if (readOnly.value && !houses.length) return null;
  const deciding = decidingHouses(doc.value, shownTree.value, branch, barrier?.id);
  return (
    <InspectorSection title="House events from here on">
      {houses.map(([event, state]) => {
        const name = nameOf(doc.value, event);
        return (
          <div key={event} class="row">
            <button type="button" class="link grow truncate" onClick={() => reveal(event)}>
              <bdi>{name}</bdi>
            </button>
            <Segmented
              label={name}
              value={String(state)}
              options={STATES}
              disabled={readOnly.value}
              onChange={(next) => setHouse(id, address, event, next === "true")}
            />
            {!readOnly.value && (
              <IconButton
                small
                icon={X}
                label={`Stop setting ${name}`}
                onClick={() => setHouse(id, address, event, null)}
              />
            )}
          </div>
        );
      })}
      {barrier && deciding.length > 0 && (
        <Notice tone="warning">
          <bdi>{barrier.name}</bdi> itself depends on{" "}
          <bdi>{deciding.map((it) => nameOf(doc.value, it)).join(", ")}</bdi>. Its branches may now overlap or leave a
          gap.
        </Notice>
      )}
      {!readOnly.value && <HouseField cell={at} />}
    </InspectorSection>
  );
}

function Collected({ branch: { conditions, factors = [] } }: Stretch) {
  if (!conditions && !factors.length) return null;
  return (
    <InspectorSection title="What holds on it">
      <p class="field-note">It was imported with these in place of its barrier’s own success or failure.</p>
      {conditions?.map(({ element, negated }) => (
        <button key={`${element} ${negated}`} type="button" class="link truncate" onClick={() => reveal(element)}>
          {negated && "not "}
          <bdi>{nameOf(doc.value, element)}</bdi>
        </button>
      ))}
      {factors.map((factor) => (
        <p class="path-route">A factor of {formatExpression(doc.value, factor)}</p>
      ))}
      {!conditions?.length && !factors.length && <p>Nothing: this branch is certain.</p>}
      <ActionButtons ids={["make-plain"]} />
    </InspectorSection>
  );
}

export function BranchInspector({ at, stretch }: PathProps) {
  const route = routeText(stretch);
  if (at.kind === "pass") {
    return (
      <InspectorSection title="Barrier not asked">
        <p class="path-route">
          <bdi>{at.barrier?.name}</bdi> makes no difference{" "}
          {route ? (
            <>
              where <bdi>{route}</bdi>
            </>
          ) : (
            "on this path"
          )}
          .
        </p>
        <ActionButtons ids={["split"]} />
      </InspectorSection>
    );
  }
  return (
    <>
      <InspectorSection
        title={stretch.barrier ? `${stretch.barrier.name} ${stateText(stretch.branch)}` : "Start of every path"}
      >
        {stretch.parent?.barrier && (
          <p class="path-route muted">
            After <bdi>{routeText(stretch.parent)}</bdi>.
          </p>
        )}
        <ActionButtons ids={["skip", "complete", "swap", "add-barrier", "remove-branch"]} />
      </InspectorSection>
      <Collected {...stretch} />
      <Houses at={at} stretch={stretch} />
    </>
  );
}

export function OutcomeInspector({ at, stretch }: PathProps) {
  const [id, sequence] = [treeId.value, sequenceAt(at)];
  const figure = sequence && shownValues.value.sequences.get(sequenceKey(sequence));
  const label = [
    "Value",
    figure && isEstimate(figure) && "estimated",
    isValuedAlone(doc.value, id) && "this tree alone",
  ];
  const { transfer } = stretch.branch;
  return (
    <InspectorSection title={sequence ? "Sequence" : transfer ? "Transfer" : "Unfinished path"}>
      {stretch.parent && (
        <p class="path-route muted">
          <bdi>{routeText(stretch)}</bdi>.
        </p>
      )}
      {!sequence && !transfer && (
        <Notice tone="warning">This path has no end. Give it a sequence or a transfer.</Notice>
      )}
      {sequence && <NameField cell={at} />}
      {sequence && <EndStateField cell={at} />}
      {sequence?.end_state && <SeverityField id={sequence.end_state} />}
      {figure && (
        <Facts
          facts={[
            [label.filter(Boolean).join(", "), <SolvedValue key="value" {...figure} />],
            !!figure.interval && ["95% interval", intervalText(figure)],
            !hasNoEstimate(figure) && ["Conditional", <Value key="conditional" value={figure.conditional} />],
          ]}
        />
      )}
      {sequence && (
        <DescriptionField
          of={sequence}
          onCommit={(description) => changeSequence(id, sequence.id, "Describe a sequence", { description })}
        />
      )}
      {!sequence && <TransferField cell={at} />}
      <ActionButtons ids={["follow-transfer", "own-sequence", ...(sequence ? ["transfer"] : [])]} />
    </InspectorSection>
  );
}
