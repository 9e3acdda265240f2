/** The overview's tables, on screen and on paper. */
import { useMemo } from "preact/hooks";
import type { Received } from "../../api/types";
import { ShareBar } from "../../drawing/charts/bar-chart";
import { formatCount, formatPercent } from "../../ui/format";
import { limitText, type Verdict } from "../../ui/verdict";
import { type Column, ResultTable, type Selection } from "../../workbench/results/result-table";
import type { EndStateValue } from "./contributions";
import { type Figure, FigureMethod, FigureValue, OutcomeBadge } from "./figure";

interface TableProps<Row> extends Selection<Row> {
  rows: readonly Row[];
  pageSize?: number;
  /** Goes to what the row is about. */
  onOpen?: (row: Row) => void;
  describe?: (name: string) => string | undefined;
}

/** What has no value comes first, since it could be the largest. */
const sizeOf = ({ value }: Figure) => value ?? Infinity;

export const byValue = <Row extends Figure>(rows: readonly Row[]): Row[] =>
  rows.toSorted((a, b) => Number(sizeOf(a) < sizeOf(b)) - Number(sizeOf(a) > sizeOf(b)));

const text = <Row,>(label: string, of: (row: Row) => string | null): Column<Row> => ({
  label,
  cell: (row) => <bdi class="overview-name">{of(row) ?? "–"}</bdi>,
  sortBy: (row) => of(row) ?? "",
});

function targetColumn<Row extends { verdict: Verdict | null }>(rows: readonly Row[]): Column<Row> | false {
  return (
    rows.some(({ verdict }) => verdict) && {
      label: "Target",
      cell: ({ verdict }) =>
        verdict && (
          <>
            <OutcomeBadge verdict={verdict} />{" "}
            <span class="muted">{verdict.target.label || limitText(verdict.target)}</span>
          </>
        ),
      sortBy: ({ verdict }) =>
        !verdict ? Infinity : verdict.met === null ? 1 : Math.min(Number(verdict.margin), 1e300),
    }
  );
}

function FigureTable<Row extends Figure>(props: TableProps<Row> & { label: string; more: (Column<Row> | false)[] }) {
  const { label, more, onOpen, describe, rows: given, ...table } = props;
  const rows = useMemo(() => byValue(given), [given]);
  const remark = (row: Row) => (row.reason ? `${row.reason}.` : describe?.(row.name));
  const name = text<Row>(label, (row) => row.name);
  const link = (row: Row) => (
    <button type="button" class="link" onClick={() => onOpen?.(row)}>
      {name.cell(row)}
    </button>
  );
  return (
    <ResultTable<Row>
      {...table}
      noun={`${label.toLowerCase()}s`}
      rows={rows}
      columns={[
        onOpen ? { ...name, cell: link } : name,
        { label: "Value", number: true, cell: (row) => <FigureValue {...row} />, sortBy: sizeOf },
        { label: "Method", cell: (row) => <FigureMethod {...row} />, sortBy: ({ method }) => method ?? "" },
        ...more,
        rows.some(remark) && {
          label: rows.some(({ reason }) => reason) ? "Remarks" : "Description",
          wide: true,
          cell: (row) => <bdi class={row.reason ? "overview-reason" : "muted"}>{remark(row)}</bdi>,
        },
      ]}
    />
  );
}

export function EndStateTable(props: TableProps<EndStateValue>) {
  const severity: Column<EndStateValue> = {
    label: "Severity",
    number: true,
    cell: (row) => row.severity ?? "–",
    sortBy: (row) => row.severity ?? -1,
  };
  const rated = props.rows.some((row) => row.severity !== null);
  return <FigureTable {...props} label="End state" more={[rated && severity, targetColumn(props.rows)]} />;
}

export const TopTable = (props: TableProps<Received<"TopValue">>) => (
  <FigureTable {...props} label="Top" more={[targetColumn(props.rows)]} />
);

export function EventTreeTable(props: TableProps<Received<"EventTreeValue">>) {
  type Row = (typeof props.rows)[number];
  const count: Column<Row> = {
    label: "Sequences",
    number: true,
    cell: (row) => formatCount(row.sequences),
    sortBy: (row) => row.sequences,
  };
  return (
    <FigureTable
      {...props}
      label="Event tree"
      more={[text<Row>("Initiating event", (row) => row.initiating_event), count]}
    />
  );
}

export function SequenceTable({ several, ...props }: TableProps<Received<"SequenceValue">> & { several: boolean }) {
  type Row = (typeof props.rows)[number];
  const ending = props.rows.some((row) => row.end_state !== null);
  const share: Column<Row> = {
    label: "Share",
    title: "Its part of its end state",
    sortBy: (row) => -(row.share ?? 0),
    cell: (row) =>
      row.share !== null && (
        <span class="share">
          <ShareBar share={row.share} />
          <span class="number">{formatPercent(row.share)}</span>
        </span>
      ),
  };
  const more = [
    several && text<Row>("Event tree", (row) => row.event_tree),
    ending && text<Row>("End state", (row) => row.end_state),
    ending && share,
  ];
  return <FigureTable {...props} label="Sequence" more={more} />;
}
