import { bowTieDiagram } from "../../features/bow-tie";
import { eventTreeDiagrams, treeValues } from "../../features/event-tree";
import { faultTreeDiagrams } from "../../features/fault-tree";
import { idOf } from "../../model/names";
import { byId } from "../../model/types";
import { classes } from "../../ui/button";
import { CAPTION_HEIGHT, GAP, type PageOf, type Placed, pack, SIDEWAYS, UPRIGHT } from "../../workbench/report/paging";
import { resultsAsDrawn } from "../../workbench/report/results";
import { liveValues, type Source } from "../../workbench/report/source";

export const [EVENT_TREES, FAULT_TREES] = ["Event trees and bow-ties", "Fault trees"];

export interface DiagramPage {
  number: number;
  heading: string;
  rows: Placed[][];
}

function gateValues(source: Source) {
  const live = liveValues.value.get("");
  const gates = byId(live?.gates);
  for (const { result, options } of resultsAsDrawn(source)) {
    if (result.kind !== "cut-sets" || result.method !== "exact" || options.sequence || options.end_state) continue;
    gates[idOf(source.model, result.top) ?? ""] ??= result;
  }
  return { ...live, gates };
}

export function diagramPages(
  source: Source,
  wanted: { eventTrees: boolean; faultTrees: boolean },
  firstPage: number,
): DiagramPage[] {
  const { model } = source;
  const results = resultsAsDrawn(source).flatMap(({ result }) => (result.kind === "sequences" ? result : []));
  const resultOf = (id: string) =>
    results.find(({ centres }) => centres.some((it) => it.event_tree === model.event_trees[id]?.name));
  const valuesOf = (id: string) => {
    const values = treeValues(model, id, liveValues.value.get(id), resultOf(id));
    return { ...values, elements: treeValues(model, id, liveValues.value.get("")).elements };
  };
  const bowTieOf = (id: string) => bowTieDiagram(model, id, valuesOf(id), resultOf(id));
  const sideways = wanted.eventTrees ? pack(eventTreeDiagrams(model, valuesOf, bowTieOf), SIDEWAYS, 1) : [];
  const upright = wanted.faultTrees ? pack(faultTreeDiagrams(model, gateValues(source)), UPRIGHT, 0.85) : [];
  return [...sideways, ...upright].map((rows, at) => ({
    number: firstPage + at,
    heading: at < sideways.length ? EVENT_TREES : FAULT_TREES,
    rows,
  }));
}

function Figure({ diagram, pageOf }: { diagram: Placed; pageOf: PageOf }) {
  return (
    <figure class="diagram" style={{ minWidth: `${diagram.width}px` }}>
      <figcaption style={{ height: `${CAPTION_HEIGHT}px` }}>
        <h3 class="truncate">
          <bdi>{diagram.title}</bdi>
        </h3>
        <p class="truncate muted">
          <bdi>{diagram.note(pageOf)}</bdi>
        </p>
      </figcaption>
      <div style={{ height: `${diagram.height - CAPTION_HEIGHT}px` }}>{diagram.draw(pageOf)}</div>
    </figure>
  );
}

export function DiagramPages({ pages }: { pages: DiagramPage[] }) {
  const numbers = new Map(pages.flatMap(({ number, rows }) => rows.flat().map(({ key }) => [key, number] as const)));
  const pageOf: PageOf = (key) => numbers.get(key);
  return pages.map(({ number, heading, rows }) => (
    <section
      key={number}
      id={`page-${number}`}
      class={classes("sheet fixed", heading === EVENT_TREES && "sideways")}
      data-head={heading}
    >
      <header class="sheet-heading row">
        <h2 class="grow">{heading}</h2>
        <span class="muted">Page {number}</span>
      </header>
      {rows.map((row, at) => (
        <div key={row[0]?.key} class="diagram-row" style={{ gap: `${GAP}px`, marginTop: at ? `${GAP}px` : 0 }}>
          {row.map((diagram) => (
            <Figure key={diagram.key} diagram={diagram} pageOf={pageOf} />
          ))}
        </div>
      ))}
    </section>
  ));
}
