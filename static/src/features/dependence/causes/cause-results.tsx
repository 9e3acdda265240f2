/** Common-cause cut sets, from a result alone. */

import { compareNames } from "../../../model/names";
import type { Model } from "../../../model/types";
import { Badge } from "../../../ui/feedback";
import { formatCount, plural } from "../../../ui/format";
import { BasisLine } from "../../../ui/meaning";
import { Value } from "../../../ui/value";
import { CutSetTable } from "../../../workbench/results/cut-sets/cut-set-table";
import { EventNames, EventWords } from "../../../workbench/results/event-names";
import { ResultTable, type Selection } from "../../../workbench/results/result-table";
import { Headline } from "../../../workbench/results/solution-summary";
import type { CauseRow, EventLinks, Results } from "../../../workbench/results/types";

type Props = { result: Results["common-cause"] };

type Describe = EventLinks["describe"];
type Descriptions = { describe?: Describe; describeCause?: Describe };

export function causeDescriptions(model: Model): Describe {
  const byName = new Map(Object.values(model.causes).map(({ name, description }) => [name, description]));
  return (name) => byName.get(name);
}

/** A cause with no probability gives its cut sets the value 1, which says nothing. */
export const valueLabelOf = ({ probability, cut_sets }: CauseRow): string | null =>
  probability === null && cut_sets.every((set) => set.value === 1) ? null : "Value";

export function CausesSummary({ result }: Props) {
  const enough = result.causes.filter((cause) => cause.count > 0);
  return (
    <>
      <Headline label={result.top}>
        <strong>
          {formatCount(enough.length)} of {plural(result.causes.length, "cause")}
        </strong>
      </Headline>
      <p>{enough.length === 1 ? "brings" : "bring"} it about with no other failure.</p>
      <BasisLine time={result} />
    </>
  );
}

/** `brief` leaves out the columns that need room. */
export function CausesTable({
  result,
  brief,
  describe,
  describeCause,
  ...table
}: Props & Descriptions & Selection<CauseRow> & { pageSize?: number; brief?: boolean }) {
  const verdict = ({ count }: CauseRow) =>
    count > 0 ? <Badge tone="danger">{plural(count, "cut set")}</Badge> : <span class="muted">No</span>;
  return (
    <ResultTable
      {...table}
      noun="causes"
      rows={result.causes}
      columns={[
        {
          label: "Cause",
          cell: (row) => (
            <span class="cause-name" title={describeCause?.(row.cause)}>
              <bdi>{row.cause}</bdi> {!brief && <EventWords names={[row.cause]} describe={describeCause} />}
            </span>
          ),
          sortBy: (row) => row.cause,
        },
        !brief && { label: "Category", cell: (row) => <bdi>{row.category}</bdi>, sortBy: (row) => row.category },
        result.causes.some((row) => row.probability !== null) && {
          label: "Probability",
          number: true,
          cell: (row) => <Value value={row.probability} />,
          sortBy: (row) => row.probability ?? -1,
        },
        {
          label: "Enough alone",
          title: "Whether this cause alone brings about the top",
          cell: verdict,
          sortBy: (row) => -Number(row.count),
        },
        !brief && {
          label: "Brings about",
          wide: true,
          cell: (row) => (
            <EventNames
              names={row.events.toSorted(compareNames)}
              most={table.pageSize ? 12 : 100}
              describe={describe}
            />
          ),
        },
      ]}
    />
  );
}

function CauseSets({ row, describe, describeCause }: { row: CauseRow } & Descriptions) {
  const { cause, count, cut_sets: listed } = row;
  return (
    <section>
      <h3>
        Cut sets of <bdi>{cause}</bdi> <EventWords names={[cause]} describe={describeCause} />
        {listed.length < count && `: the first ${formatCount(listed.length)} of ${formatCount(count)}`}
      </h3>
      <CutSetTable cutSets={listed} valueLabel={valueLabelOf(row)} describe={describe} />
    </section>
  );
}

export function CausesPrint({ result, ...descriptions }: Props & Descriptions) {
  return (
    <>
      <div>
        <CausesSummary result={result} />
      </div>
      <CausesTable result={result} {...descriptions} />
      {result.causes.map((row) => row.cut_sets.length > 0 && <CauseSets key={row.cause} row={row} {...descriptions} />)}
    </>
  );
}
