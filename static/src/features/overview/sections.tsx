/** The overview as one page, on screen and on paper. */
import "./overview.css";
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { Collection, Model } from "../../model/types";
import { Checkbox } from "../../ui/fields";
import { formatCount, plural } from "../../ui/format";
import { meaningOf, useBasis } from "../../ui/meaning";
import type { Results } from "../../workbench/results/types";
import { EndStateChart, TopsChart } from "./charts";
import type { EndStateValue } from "./contributions";
import { type Figure, isImpossible } from "./figure";
import { byValue, EndStateTable, EventTreeTable, SequenceTable, TopTable } from "./tables";

type Overview = Results["overview"];

export interface OverviewProps {
  result: Overview;
  model: Model;
  /** Given this, the page is interactive. */
  onOpen?: (collection: Collection, name: string, sequence?: string) => void;
  /** Keeps the rows whose names hold this text. */
  filter?: string;
}

const PAGE_SIZE = 20;
const MOST_PRINTED_SEQUENCES = 50;
const MOST_PRINTED_CHARTS = 4;

/** The most severe first. With no severities, the worst tend to be drawn, and so named, last. */
export const worstFirst = (states: readonly EndStateValue[]): EndStateValue[] =>
  states.toReversed().sort((a, b) => (b.severity ?? -1) - (a.severity ?? -1));

function Section({
  title,
  rows,
  note,
  children,
}: {
  title: string;
  rows: readonly Figure[];
  note?: ComponentChildren;
  children: ComponentChildren;
}) {
  const basis = useBasis();
  if (!rows.length) return null;
  const meanings = [...new Set(rows.flatMap(({ measure }) => measure ?? []))].map((each) => meaningOf(each, basis));
  return (
    <section class="overview-section">
      <div class="overview-heading row wrap">
        <h3>{title}</h3>
        <span class="meaning muted grow">{meanings.join("; ")}</span>
        {note}
      </div>
      {children}
    </section>
  );
}

function Sequences({ result, onOpen, rows }: OverviewProps & { rows: Overview["sequences"] }) {
  const [unfolded, unfold] = useState(false);
  const impossible = rows.filter(isImpossible).length;
  const possible = useMemo(() => (unfolded ? rows : rows.filter((row) => !isImpossible(row))), [rows, unfolded]);
  const listed = onOpen ? possible : byValue(possible).slice(0, MOST_PRINTED_SEQUENCES);
  const title =
    listed.length < possible.length
      ? `Sequences: the ${listed.length} largest of ${formatCount(possible.length)}`
      : "Sequences";
  const fold = onOpen ? (
    <Checkbox label={`Show ${plural(impossible, "impossible sequence")}`} checked={unfolded} onChange={unfold} />
  ) : (
    <span class="muted">Not listed: {plural(impossible, "impossible sequence")}</span>
  );
  return (
    <Section title={title} rows={rows} note={impossible > 0 && fold}>
      <SequenceTable
        rows={listed}
        several={result.event_trees.length > 1}
        pageSize={onOpen && PAGE_SIZE}
        onOpen={onOpen && ((row) => onOpen("event_trees", row.event_tree, row.name))}
      />
    </Section>
  );
}

function describer(elements: Record<string, { name: string; description?: string }>) {
  const byName = new Map(Object.values(elements).map(({ name, description }) => [name, description]));
  return (name: string) => byName.get(name);
}

export function OverviewSections(props: OverviewProps) {
  const { result, model, onOpen, filter = "" } = props;
  const [chosen, choose] = useState<EndStateValue | null>(null);
  const rows = useMemo(() => {
    const wanted = filter.trim().toLowerCase();
    const keep = <Row extends Figure & { event_tree?: string }>(all: Row[]) =>
      all.filter(({ name, event_tree = "" }) => `${name}\n${event_tree}`.toLowerCase().includes(wanted));
    const { end_states, tops, event_trees, sequences } = result;
    return { states: keep(end_states), tops: keep(tops), trees: keep(event_trees), sequences: keep(sequences) };
  }, [result, filter]);
  const charted = chosen ? [chosen] : worstFirst(result.end_states).slice(0, onOpen ? 1 : MOST_PRINTED_CHARTS);
  const linked = (collection: Collection) => ({
    pageSize: onOpen && PAGE_SIZE,
    describe: describer(model[collection]),
    onOpen: onOpen && collection !== "end_states" ? (row: Figure) => onOpen(collection, row.name) : undefined,
  });
  const selectable = onOpen && rows.states.length > 1 && { selected: charted[0], onSelect: choose };
  return (
    <div class="overview">
      <Section
        title="End states"
        rows={rows.states}
        note={selectable && <span class="meaning muted">Select one to chart it</span>}
      >
        <EndStateTable rows={rows.states} {...linked("end_states")} {...selectable} />
        {!filter && charted.map((state) => <EndStateChart key={state.name} result={result} state={state} />)}
      </Section>
      <Sequences {...props} rows={rows.sequences} />
      <Section title="Event trees, with the values of their initiating events" rows={rows.trees}>
        <EventTreeTable rows={rows.trees} {...linked("event_trees")} />
      </Section>
      <Section title="Tops" rows={rows.tops}>
        {!filter && <TopsChart result={result} />}
        <TopTable rows={rows.tops} {...linked("gates")} />
      </Section>
      {Object.values(rows).every((each) => !each.length) && <p class="filter-count muted">Nothing matches.</p>}
    </div>
  );
}
