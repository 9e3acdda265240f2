import type { ComponentChildren } from "preact";
import { elementOf } from "../model/graph";
import { idOf } from "../model/names";
import { SolvedValue } from "../results/estimate";
import { MethodBadge } from "../results/solution-summary";
import type { Finished, Solution } from "../results/types";
import { account } from "../team/start";
import { Badge } from "../ui/feedback";
import { plural } from "../ui/format";
import { formatMoment } from "../ui/moment";
import { isCurrent, printed } from "./results";
import { personName, type Source } from "./source";

const MOST_FINDINGS = 6;
/** A longer description would push the pages after it off their numbers, so it is printed with the data. */
export const isLongText = (text = ""): boolean => text.length > 320 || text.split("\n").length > 3;

export function Details({ rows }: { rows: ([string, ComponentChildren] | false | null | undefined)[] }) {
  return (
    <dl class="details">
      {rows.map(
        (row) =>
          row && (
            <div key={row[0]}>
              <dt>{row[0]}</dt>
              <dd>{row[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** The tops, and the end states from the worst down; where there are none, the largest sequences. */
function findingsOf({ result }: Finished, { model }: Source): [string, Solution][] {
  if (result.kind === "cut-sets") {
    const description = elementOf(model, idOf(model, result.top) ?? "")?.description;
    return [[description ? `${result.top}: ${description}` : result.top, result]];
  }
  if (result.kind !== "sequences") return [];
  const states = result.end_states.toSorted((a, b) => (b.severity ?? -1) - (a.severity ?? -1));
  const loose = result.sequences.filter((row) => row.end_state === null).sort((a, b) => b.value - a.value);
  return [
    ...states.map((row): [string, Solution] => [`End state ${row.name}`, row]),
    ...loose.map((row): [string, Solution] => [`Sequence ${row.name} of ${row.event_tree}`, row]),
  ];
}

function Findings({ source }: { source: Source }) {
  const all = printed.value.flatMap((analysis) =>
    findingsOf(analysis, source).map((finding) => ({ analysis, finding })),
  );
  if (!all.length) return null;
  return (
    <section>
      <h2>Main results{all.length > MOST_FINDINGS && `: the first ${MOST_FINDINGS} of ${all.length}`}</h2>
      <table class="table findings">
        <tbody>
          {all.slice(0, MOST_FINDINGS).map(({ analysis, finding: [name, solution] }) => (
            <tr key={analysis.id + name}>
              <th scope="row" class="truncate">
                <bdi>{name}</bdi>
              </th>
              <td class="number">
                <strong>
                  <SolvedValue {...solution} />
                </strong>
              </td>
              <td class="number">
                <MethodBadge {...solution} />{" "}
                {!isCurrent(analysis, source) && <Badge tone="warning">out of date</Badge>}
              </td>
              <td class="number muted">
                {solution.count !== null && plural(solution.count, "cut set") + (solution.complete ? "" : " kept")}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

/** A part of the report, with its pages or, for the parts that flow, a word on where it is. */
export type Entry = [title: string, where: string, anchor?: string];

export function TitlePage({ source, contents }: { source: Source; contents: Entry[] }) {
  const { model, revision, version, owners, savedAt, savedBy } = source;
  const printer = account.value ? ` by ${personName(account.value)}` : "";
  return (
    <section class="sheet fixed title-page">
      <div>
        <p class="report-kind">Risk analysis report</p>
        <h1 dir="auto" class={model.name.length > 80 ? "long" : undefined}>
          {model.name}
        </h1>
        <p dir="auto" class="report-description">
          {isLongText(model.description) ? "Its description follows the diagrams." : model.description}
        </p>
      </div>
      <Details
        rows={[
          ["Revision", version ? `${revision}, “${version}”` : revision],
          [owners.length > 1 ? "Authors" : "Author", owners.join(", ") || savedBy],
          ["Last changed", `${formatMoment(savedAt)} by ${savedBy}`],
          ["Printed", formatMoment(new Date().toISOString()) + printer],
        ]}
      />
      <Findings source={source} />
      <nav aria-label="Contents">
        <h2>Contents</h2>
        <Details
          rows={contents.map(([title, where, anchor]) => [title, anchor ? <a href={`#${anchor}`}>{where}</a> : where])}
        />
      </nav>
    </section>
  );
}
