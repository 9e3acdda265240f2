import "./cases.css";
import type { Received } from "../../api/types";
import { formatValue } from "../../ui/format";
import { meaningOf, useBasis } from "../../ui/meaning";
import { type Column, ResultTable } from "../../workbench/results/result-table";
import type { Results } from "../../workbench/results/types";
import { FigureMethod, FigureValue, OutcomeBadge } from "../overview";

type Row = Received<"CaseRow">;
type CaseValue = Received<"CaseValue">;

const KINDS = { "end-state": "End state", top: "Top", sequence: "Sequence" };

const headingOf = (name: string) => (["Name", "Kind", "Base"].includes(name) ? `Case ${name}` : name);

const isUnchanged = (ratio: number) => Math.abs(ratio - 1) < 1e-9;

function Cell({ figure }: { figure: CaseValue | undefined }) {
  if (!figure) return null;
  const { ratio, method, verdict } = figure;
  return (
    <span class="case-value">
      <FigureValue {...figure} />
      {ratio !== null && (
        <span class={ratio > 1 && !isUnchanged(ratio) ? "case-ratio higher" : "case-ratio muted"} title="Over the base">
          {isUnchanged(ratio) ? "same" : `×${formatValue(ratio)}`}
        </span>
      )}
      {method !== "exact" && <FigureMethod {...figure} />}
      <OutcomeBadge verdict={verdict} />
    </span>
  );
}

/** `from` and `to` choose some of the cases, where a page is too narrow for all. */
export function SideBySide({
  result,
  pageSize,
  from = 0,
  to,
}: {
  result: Results["cases"];
  pageSize?: number;
  from?: number;
  to?: number;
}) {
  const { rows, cases } = result;
  const basis = useBasis();
  const column = (label: string, of: (row: Row) => CaseValue | undefined): Column<Row> => ({
    label,
    number: true,
    cell: (row) => <Cell figure={of(row)} />,
    sortBy: (row) => of(row)?.value ?? Infinity,
  });
  const figures = rows.flatMap((row) => [row.base, ...row.cases]);
  const meanings = [...new Set(figures.flatMap(({ measure }) => measure ?? []))].map((each) => meaningOf(each, basis));
  const reasons = [...new Set(figures.flatMap(({ reason }) => reason ?? []))];
  const exact = figures.every(({ method }) => method === "exact");
  return (
    <div class="side-by-side">
      <ResultTable<Row>
        noun="values under each case"
        rows={rows}
        pageSize={pageSize}
        columns={[
          { label: "Name", wide: true, cell: (row) => <bdi>{row.name}</bdi>, sortBy: (row) => row.name },
          new Set(rows.map(({ kind }) => kind)).size > 1 && {
            label: "Kind",
            cell: (row) => KINDS[row.kind],
            sortBy: (row) => row.kind,
          },
          column("Base", (row) => row.base),
          ...cases.map((name, at) => column(headingOf(name), (row) => row.cases[at])).slice(from, to),
        ]}
      />
      <p class="filter-count muted">
        {meanings.join("; ")}. {exact ? "All are exact." : "Those that are not marked are exact."}
      </p>
      {reasons.slice(0, 10).map((reason) => (
        <p key={reason} class="filter-count">
          No value: {reason}.
        </p>
      ))}
    </div>
  );
}
