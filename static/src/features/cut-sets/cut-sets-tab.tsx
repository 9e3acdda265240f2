import { signal } from "@preact/signals";
import { Expand } from "lucide-preact";
import { useState } from "preact/hooks";
import { openView } from "../../store/view";
import { Button } from "../../ui/button";
import { EmptyState } from "../../ui/feedback";
import { Segmented } from "../../ui/fields";
import { analyse, canAnalyse } from "../../workbench/analyses/analyses";
import { DerivedPicture } from "../../workbench/analyses/derived-tree";
import { eventLinks, lightEvents, useLightsOut } from "../../workbench/analyses/lighting";
import { NoneKept } from "../../workbench/analyses/none-kept";
import { ResultFrame } from "../../workbench/analyses/result-frame";
import { changeSettings } from "../../workbench/analyses/settings";
import { Blocks } from "../../workbench/registry";
import { CutSetBrowser } from "../../workbench/results/cut-sets/cut-set-browser";
import { type Product, ProductsTable } from "../../workbench/results/cut-sets/products-table";
import { keptNone } from "../../workbench/results/estimate";
import { Scroller } from "../../workbench/results/scroller";
import { Convergence, OrdersChart } from "../../workbench/results/solution-charts";
import { SolutionSummary } from "../../workbench/results/solution-summary";
import type { CutSet, Finished, Options } from "../../workbench/results/types";
import { explain, hasLongPath, isExplaining } from "../explanation";
import { equivalentTree } from "./equivalent-tree";

type Part = "list" | "latent" | "orders" | "convergence" | "products" | "tree";

/** Offers to run the same analysis with more options. */
function Rerun({ analysis, adding, label }: { analysis: Finished; adding: Options; label: string }) {
  const run = () => {
    if (adding.cut_sets) changeSettings({ cut_sets: true });
    void analyse({ ...analysis.options, ...adding, kind: "cut-sets" });
  };
  return canAnalyse.value ? <Button onClick={run}>{label}</Button> : null;
}

export function ValueAlone({ analysis }: { analysis: Finished }) {
  const offer = <Rerun analysis={analysis} adding={{ cut_sets: true }} label="Find the cut sets" />;
  return <EmptyState title="Only the value was asked for" actions={offer} />;
}

function PrimeImplicants({ analysis }: { analysis: Finished<"cut-sets"> }) {
  const [selected, setSelected] = useState<Product | null>(null);
  const { prime_implicants: products, measure } = analysis.result;
  const select = (product: Product | null) => {
    setSelected(product);
    lightEvents(product?.events, analysis.options);
  };
  if (products)
    return (
      <ProductsTable {...{ products, measure }} pageSize={50} selected={selected} onSelect={select} {...eventLinks} />
    );
  return (
    <EmptyState
      title="Prime implicants"
      actions={<Rerun analysis={analysis} adding={{ prime_implicants: true }} label="Find the prime implicants" />}
    >
      In a tree with negations, these also say which events must not occur.
    </EmptyState>
  );
}

// Kept from one run to the next, so that asking for prime implicants comes back to them.
const part = signal<Part>("list");

function CutSets({ analysis }: { analysis: Finished<"cut-sets"> }) {
  const { result } = analysis;
  const [order, setOrder] = useState<number | null>(null);
  const tree = equivalentTree.value;
  const parts = [
    { value: "list" as const, label: "List" },
    ...(result.latent_cut_sets ? [{ value: "latent" as const, label: "Latent" }] : []),
    ...(result.count ? [{ value: "orders" as const, label: "Orders" }] : []),
    ...(result.convergence.length ? [{ value: "convergence" as const, label: "Convergence" }] : []),
    { value: "products" as const, label: "Prime implicants" },
    ...(tree ? [{ value: "tree" as const, label: "Equivalent tree" }] : []),
  ];
  const shown = parts.find(({ value }) => value === part.value)?.value ?? "list";
  const show = (next: Part, onlyOrder: number | null = null) => {
    setOrder(onlyOrder);
    part.value = next;
  };
  useLightsOut(shown);
  if (result.count === null && keptNone(result)) return <NoneKept analysis={analysis} solution={result} />;
  if (result.count === null) return <ValueAlone analysis={analysis} />;
  const onExplain = (cutSet: CutSet) => void explain({ analysis, cutSet, measure: result.measure });
  const onSelect = (set: CutSet | null) => {
    if (set && (isExplaining() || hasLongPath(set, result.top))) onExplain(set);
    else lightEvents(set?.events, analysis.options);
  };
  const links = { onSelect, onExplain, ...eventLinks };
  const switcher = <Segmented label="Show" value={shown} options={parts} onChange={(next) => show(next)} />;
  if (shown === "latent" && result.latent_cut_sets)
    return (
      <CutSetBrowser
        analysisId={analysis.id}
        solution={{ ...result.latent_cut_sets, measure: result.measure }}
        empty={<p class="filter-count muted">No cut set has one active failure and otherwise latent ones.</p>}
        {...links}
      >
        {switcher}
        <span class="muted">One active failure, and otherwise latent ones</span>
      </CutSetBrowser>
    );
  if (shown === "list")
    return (
      <CutSetBrowser
        analysisId={analysis.id}
        solution={result}
        filter={{ order }}
        empty={keptNone(result) && <NoneKept analysis={analysis} solution={result} />}
        {...links}
      >
        {switcher}
      </CutSetBrowser>
    );
  return (
    <>
      <div class="result-toolbar row">
        {switcher}
        {shown === "tree" && (
          <>
            <span class="grow truncate muted">{tree?.hint}</span>
            <Button small icon={Expand} onClick={() => openView({ kind: "equivalent-tree" })}>
              Enlarge
            </Button>
          </>
        )}
      </div>
      <Scroller>
        {shown === "orders" && (
          <div class="result-figures">
            <OrdersChart solution={result} onSelect={(chosen) => show("list", chosen)} />
          </div>
        )}
        {shown === "convergence" && <Convergence solution={result} height="fill" />}
        {shown === "tree" && tree && (
          <div class="wide-picture">
            <DerivedPicture tree={tree} />
          </div>
        )}
        {shown === "products" && <PrimeImplicants analysis={analysis} />}
      </Scroller>
    </>
  );
}

export function CutSetsTab() {
  return (
    <ResultFrame
      kind="cut-sets"
      empty="Press Run to get the value, and the smallest sets of events that bring it about."
      summary={(result) => (
        <SolutionSummary solution={result} label={result.top} {...eventLinks}>
          <Blocks slot="valueNotes" />
        </SolutionSummary>
      )}
    >
      {(_result, _id, analysis) => <CutSets analysis={analysis} />}
    </ResultFrame>
  );
}
