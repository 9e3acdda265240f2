/** All the cut sets of a stored result. The server sorts, filters and pages them without solving again. */
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { api, apiUrl, messageOf } from "../../../api/client";
import type { Received } from "../../../api/types";
import { Notice } from "../../../ui/feedback";
import { formatMeasured, formatPercent, plural, tidy } from "../../../ui/format";
import { DownloadLink } from "../download-link";
import type { Sorting } from "../result-table";
import { Scroller } from "../scroller";
import type { CutSet, EventLinks, Solution } from "../types";
import { CutSetFilters, type Filter, NO_FILTER, narrows } from "./cut-set-filters";
import { CutSetTable } from "./cut-set-table";
import { Pager } from "./pager";

const PAGE_SIZE = 50;
/** Beside another list, so few cut sets are not worth the room that filters take. */
const FEW = 10;

type Page = Received<"CutSetPage">;

export interface CutSetBrowserProps extends EventLinks {
  analysisId: string;
  solution: Pick<Solution, "family" | "count" | "cut_sets"> & Partial<Solution>;
  onSelect?: (cutSet: CutSet | null) => void;
  onExplain?: (cutSet: CutSet) => void;
  /** Only the sets whose recovery events are just these. */
  combination?: string[];
  /** The filter that it starts with. */
  filter?: Partial<Filter>;
  valueLabel?: string | null;
  /** Shown in place of an empty list. */
  empty?: ComponentChildren;
  /** Goes first in the toolbar. */
  children?: ComponentChildren;
}

function useServerPage(path: string, query: Parameters<typeof apiUrl>[1], needed: boolean) {
  const url = apiUrl(path, query);
  const [answer, setAnswer] = useState<{ url: string; page?: Page; error?: string }>();
  useEffect(() => {
    if (!needed) return;
    const request = new AbortController();
    const { signal } = request;
    api.get<Page>(path, { query, signal }).then(
      (page) => setAnswer({ url, page }),
      (error) => signal.aborted || setAnswer({ url, error: messageOf(error) }),
    );
    return () => request.abort();
  }, [url, needed]);
  return needed && answer?.url === url ? answer : undefined;
}

function Browser({ analysisId, solution, onSelect, combination, valueLabel, children, ...rest }: CutSetBrowserProps) {
  const { describe, onReveal, onExplain } = rest;
  const [{ filter, offset }, setQuestion] = useState({ filter: { ...NO_FILTER, ...rest.filter }, offset: 0 });
  const [selected, setSelected] = useState<CutSet | null>(null);
  const select = (set: CutSet | null) => {
    setSelected(set);
    onSelect?.(set);
  };
  const ask = (question: { filter: Filter; offset: number }) => {
    if (selected) select(null);
    setQuestion(question);
  };

  const { family, cut_sets: listed, rare_event: total, complete = true, measure } = solution;
  const count = solution.count ?? 0;
  const query = { family, combination, ...filter };
  const inResult =
    !narrows(filter) && filter.sort === "largest" && listed.length >= Math.min(offset + PAGE_SIZE, Number(count));
  const fromServer = family !== null && !inResult;
  const path = `/analyses/${analysisId}/cut-sets`;
  const answer = useServerPage(path, { ...query, offset, limit: PAGE_SIZE }, fromServer);
  const own = {
    count: family ? count : listed.length,
    total: total ?? 0,
    offset,
    cut_sets: listed.slice(offset, offset + PAGE_SIZE),
  };
  const arrived = fromServer ? answer?.page : own;
  // The last page stays, dimmed, until the next is in.
  const last = useRef(arrived);
  last.current = arrived ?? last.current;
  const page = last.current;

  const named = solution.importance?.length ? null : page?.cut_sets;
  const events = useMemo(() => {
    const met = [...listed, ...(named ?? [])].flatMap((set) => set.events);
    return [...new Set([...(solution.importance ?? []).map((row) => row.event), ...met])];
  }, [listed, named]);

  const byValue = valueLabel ?? "Value";
  const sorting: Sorting = {
    labels: [byValue, "Order"],
    sort: { label: filter.sort === "order" ? "Order" : byValue, falling: filter.sort === "largest" },
    onSort: ({ label, falling }) => {
      const sort =
        label === byValue ? (falling ? "largest" : "smallest") : filter.sort === "order" ? "largest" : "order";
      ask({ filter: { ...filter, sort }, offset: 0 });
    },
  };

  return (
    <div class="cut-set-browser">
      <div class="result-toolbar row wrap">
        {children}
        {family && count > (solution.orders ? 1 : FEW) && (
          <CutSetFilters
            filter={filter}
            onChange={(next) => ask({ filter: next, offset: 0 })}
            events={events}
            orders={solution.orders}
            describe={describe}
          />
        )}
        <span class="toolbar-gap" />
        {family && count > 0 && (
          <DownloadLink
            href={apiUrl(`${path}.csv`, query)}
            label="CSV"
            title="All the cut sets that pass the filter"
            rows={page?.count}
          />
        )}
      </div>
      {answer?.error ? (
        <Notice tone="danger">{answer.error}</Notice>
      ) : (
        <Scroller key={page?.offset} busy={!arrived}>
          {arrived && narrows(filter) && (
            <p class="filter-count muted" role="status">
              {plural(arrived.count, "cut set")} {Number(arrived.count) === 1 ? "passes" : "pass"} the filter, summing
              to {formatMeasured({ value: arrived.total, measure })}
              {total
                ? `, ${formatPercent(tidy(arrived.total / total))} of ${complete ? "the whole" : "those kept"}`
                : ""}
              .
            </p>
          )}
          {page && page.count > 0 && (
            <CutSetTable
              {...{ total, complete, measure, valueLabel, describe, onReveal, onExplain, selected }}
              cutSets={page.cut_sets}
              offset={page.offset}
              sorting={family && count > 1 ? sorting : undefined}
              onSelect={onSelect && select}
            />
          )}
          {Number(count) === 0 && (rest.empty || <p class="filter-count muted">There are no cut sets to list.</p>)}
        </Scroller>
      )}
      {page && (
        <Pager
          noun="cut sets"
          offset={offset}
          size={PAGE_SIZE}
          count={page.count}
          onChange={(next) => ask({ filter, offset: next })}
        />
      )}
    </div>
  );
}

/** Another family of cut sets starts afresh, with no filter or selection left from the last. */
export function CutSetBrowser(props: CutSetBrowserProps) {
  const { analysisId, solution, combination, filter } = props;
  return <Browser key={JSON.stringify([analysisId, solution.family, combination, filter])} {...props} />;
}
