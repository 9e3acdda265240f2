import { signal } from "@preact/signals";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import { hasPaths } from "../../model/bow-ties";
import { eventTreeOf } from "../../model/event-tree-paths";
import type { Model } from "../../model/types";
import { DataTable } from "../../workbench/report/data-table";
import type { ReportFeature } from "../../workbench/report/feature";
import { type Diagram, SIDEWAYS, scaleToFit } from "../../workbench/report/paging";
import { liveValues, modelPath, type Source } from "../../workbench/report/source";
import type { TreeValues } from "../event-tree";
import { FACETS, facetValue, NOT_GIVEN } from "./facets";
import { layOut } from "./picture/layout";
import { BowTiePicture, drawBowTie } from "./picture/picture";
import type { Scene } from "./picture/scene";
import { placesOf } from "./places";

/** The LOPA sheet of the report's revision. Null until it is in, and if the model is too large for live values. */
export const reportedLopa = signal<Received<"Lopa"> | null>(null);

/** Whether someone has said what is tolerable, or what harm a consequence does. */
export const hasCriteria = (model: Model): boolean =>
  Object.values(model.end_states).some(({ tolerable, harm, fatalities }) => tolerable || harm || fatalities);

const RETRY_MILLISECONDS = 1000;

async function load(source: Source): Promise<void> {
  if (!hasCriteria(source.model)) return;
  const answer = await api.post<Received<"LiveAnswer">>(
    `${modelPath}/live`,
    { gates: [], lopa: true },
    { query: { revision: source.revision } },
  );
  if (answer.warming) return new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS)).then(() => load(source));
  reportedLopa.value = answer.lopa;
}

/** A bow-tie is one picture, so it may shrink further than a tree, which can be divided. */
const LEAST_SCALE = 0.5;

const boundsOf = (scene: Scene) => drawBowTie(scene, layOut(scene)).bounds;
const scaleOf = (scene: Scene) => scaleToFit(boundsOf(scene), SIDEWAYS);

/** An event tree that is too large for the bow-tie's page goes on elsewhere in the report, as at a transfer. */
function onOnePage(whole: Scene): Scene {
  if (!hasPaths(eventTreeOf(whole.model, whole.id))) return whole;
  const paths: Scene = { ...whole, detail: "paths", foldedTo: "They are in each barrier's fault tree." };
  const outline: Scene = { ...whole, detail: "outline", foldedTo: "They are drawn in the event tree that follows." };
  // Where the threats are what makes it small, folding the event tree would gain nothing.
  const wanted = Math.min(LEAST_SCALE, 0.75 * scaleOf(outline));
  return [whole, paths].find((scene) => scaleOf(scene) >= wanted) ?? outline;
}

export function bowTieDiagram(model: Model, id: string, values: TreeValues, result?: Scene["result"]): Diagram {
  const live = liveValues.value.get(id);
  const { name, description } = model.event_trees[id] ?? {};
  const scene = onOnePage({
    model,
    id,
    values,
    live,
    description,
    result,
    findings: live?.findings,
    judged: reportedLopa.value?.consequences,
  });
  return {
    key: `bow-tie ${id}`,
    title: `Bow-tie: ${name}`,
    bounds: boundsOf(scene),
    note: () => "",
    draw: () => <BowTiePicture {...scene} />,
  };
}

function Register({ model, whole }: { model: Model; whole: boolean }) {
  const places = placesOf(model);
  const barriers = Object.entries(model.barriers).filter(([, { modifier }]) => !modifier);
  const graded = (["type", "effectiveness", "criticality", "condition"] as const).map((facet) => ({
    facet,
    label: FACETS[facet],
  }));
  const assessment = (barrier: Model["barriers"][string]) =>
    graded.flatMap(({ facet, label }) => {
      const value = facetValue(barrier, facet);
      return value === NOT_GIVEN ? (
        []
      ) : (
        <div key={facet}>{facet === "type" ? value : `${label}: ${value.toLowerCase()}`}</div>
      );
    });
  return (
    <DataTable
      title="Register of barriers"
      elements={Object.fromEntries(barriers)}
      whole={whole}
      columns={[
        ["Assessment", assessment],
        ["Owner", ({ owner }) => owner],
        ["Performance standard", ({ standard }) => standard],
        [
          "Stands on",
          (_, id) =>
            places
              .get(id)
              ?.map(({ name }) => name)
              .join("; "),
        ],
      ]}
    />
  );
}

export const bowTieReport: ReportFeature = { order: 42, dataTables: [{ Component: Register }], load };
