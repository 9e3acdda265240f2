import { Plus, ShieldPlus, Table2 } from "lucide-preact";
import { useRef } from "preact/hooks";
import { linesOf } from "../../model/bow-ties";
import { sequencesFrom } from "../../model/event-tree-paths";
import { basisOf } from "../../model/time";
import type { Model } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { live } from "../../store/live";
import { Button } from "../../ui/button";
import { EmptyState, Notice } from "../../ui/feedback";
import { askForName } from "../../ui/form";
import { Value } from "../../ui/value";
import { ViewFrame } from "../../workbench/views/view-frame";
import * as bowTie from "../bow-tie";
import { closeTheGap } from "./close-the-gap";
import { Cautions, type Consequence, GapSummary, Headings, ResultCells } from "./figures";
import { AddField, CauseRow, EveryCauseRow, NameField, typedName } from "./sheet-rows";
import { shownLopa, useLiveLopa } from "./values";

const HELP =
  "A row for each scenario, with the headings Consequence, Tolerable frequency, Cause and Frequency, and a column for each “IPL: name” and “Modifier: name”. An empty cell takes no credit. A consequence that the model has already takes only the numbers.";

/** By consequence, the bow-ties and event trees that lead to it. */
function treesByConsequence(model: Model): Map<string, Set<string>> {
  const found = new Map<string, Set<string>>();
  for (const [id, { initiator, consequences = [] }] of Object.entries(model.event_trees)) {
    const reached = initiator ? sequencesFrom(model, id).flatMap(([, { end_state }]) => end_state ?? []) : [];
    for (const state of [...consequences.map(({ consequence }) => consequence), ...reached])
      found.set(state, (found.get(state) ?? new Set<string>()).add(id));
  }
  return found;
}

function Scenarios({ id, tree, row, titled }: { id: string; tree: string; row?: Consequence; titled: boolean }) {
  const [lines, { name = "", initiator } = {}] = [linesOf(doc.value, tree), doc.value.event_trees[tree]];
  const scenarios = row?.scenarios.filter(({ bow_tie_id }) => bow_tie_id === tree) ?? [];
  const consequence = doc.value.end_states[id]?.name ?? "";
  return (
    <tbody>
      {titled && (
        <tr>
          <th scope="rowgroup" colSpan={8}>
            <bdi>{name}</bdi>
          </th>
        </tr>
      )}
      {lines.map(
        (line) =>
          line.side === "threat" && (
            <CauseRow
              key={line.subject}
              line={line}
              scenario={scenarios.find((each) => each.line === line.id)}
              measure={row?.measure}
            />
          ),
      )}
      {!initiator?.centre && (
        <tr>
          <td>
            <bdi>{initiator?.name}</bdi>
          </td>
          <td colSpan={3}>
            <Value value={scenarios[0]?.frequency} measure={row?.measure} />
          </td>
          <ResultCells scenario={scenarios[0]} measure={row?.measure} />
          <td />
        </tr>
      )}
      {initiator?.centre && !readOnly.value && (
        <tr>
          <td>
            <AddField
              label={`Add a cause of ${consequence}`}
              placeholder="+ cause"
              add={(cause) => edit("Add a cause", (draft) => void bowTie.addThreat(draft, tree, cause))}
            />
          </td>
          <td colSpan={7} />
        </tr>
      )}
      <EveryCauseRow
        line={lines.find(({ side, subject }) => side === "consequence" && subject === id)}
        scenario={scenarios[0]}
        of={consequence}
      />
    </tbody>
  );
}

function ConsequenceSheet({ id, trees }: { id: string; trees: string[] }) {
  const model = doc.value;
  const [name, row] = [model.end_states[id]?.name ?? "", shownLopa.value?.consequences.find((each) => each.id === id)];
  // The last cautions stay, dimmed, while an edit is worked out. Otherwise the rows would jump under the pointer.
  const last = useRef(row);
  last.current = row ?? last.current;
  const slot = bowTie.numberOf({ kind: "consequence", id });
  const rename = (next: string) =>
    edit("Rename a consequence", (draft) =>
      bowTie.renameSubject(draft, { side: "consequence", subject: id, tree: "", id, barriers: [] }, next),
    );
  const canClose =
    !!row?.required_pfd &&
    !row.redesign &&
    !readOnly.value &&
    trees.every((tree) => model.event_trees[tree]?.initiator?.centre);
  return (
    <section class="lopa-consequence lopa-card stack" aria-label={name}>
      <div class="lopa-heading sheet-table row wrap">
        <NameField label={`Name of ${name}`} value={name} save={rename} />
        <Button small variant="ghost" onClick={() => bowTie.openBowTie(trees[0] ?? "")}>
          Open its bow-tie
        </Button>
      </div>
      <div class="lopa-verdict row wrap">
        {slot && <bowTie.SlotField slot={slot} />}
        {row && <GapSummary row={row} time={basisOf(model, live.value)} />}
        {canClose && (
          <Button small variant="primary" icon={ShieldPlus} onClick={() => closeTheGap(row, trees)}>
            Start a safety function
          </Button>
        )}
      </div>
      {last.current && (
        <div class={row ? "lopa-cautions stack" : "lopa-cautions stack stale"}>
          <Cautions row={last.current} />
        </div>
      )}
      <table class="table sheet-table lopa-table" aria-label={`Scenarios of ${name}`}>
        <Headings extra />
        {trees.map((tree) => (
          <Scenarios key={tree} {...{ id, tree, row }} titled={trees.length > 1} />
        ))}
      </table>
    </section>
  );
}

/** The new consequence gets a bow-tie of its own. One that shares another's causes is added in that one's bow-tie. */
const askForConsequence = () =>
  askForName({
    title: "Add a consequence",
    name: "",
    action: "Add",
    save: async (typed) =>
      edit("Add a consequence", (draft) => {
        const [name, tree] = [typedName(typed), bowTie.addBowTie(draft)];
        bowTie.renameTop(draft, tree, `Top event of ${name}`);
        bowTie.addConsequence(draft, tree, name);
      }),
  });

export function LopaView() {
  useLiveLopa();
  const sheets = [...treesByConsequence(doc.value)];
  const actions = (
    <>
      {!readOnly.value && (
        <Button small icon={Plus} onClick={askForConsequence}>
          Add consequence
        </Button>
      )}
      <bowTie.TableFileButtons table="lopa" title="Import a LOPA table" help={HELP} />
    </>
  );
  return (
    <ViewFrame
      title="LOPA"
      hint="These are the lines of the bow-ties. A change here shows there too."
      actions={actions}
    >
      {live.value?.out_of_budget && (
        <Notice>This model is too large for live values. Press Analyse to fill the sheet.</Notice>
      )}
      {sheets.map(([id, trees]) => (
        <ConsequenceSheet key={id} id={id} trees={[...trees]} />
      ))}
      {!sheets.length && (
        <EmptyState icon={Table2} title="No scenarios yet">
          Add a consequence here or in a bow-tie, or import a LOPA table.
        </EmptyState>
      )}
    </ViewFrame>
  );
}
