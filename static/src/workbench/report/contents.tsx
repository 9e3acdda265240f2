import { Details } from "./details";
import { pagesOfSheet } from "./sheet";

/** A part of the report. One with no anchor is not printed, and its note says why. */
export type Part = { title: string } & ({ anchor: string; pages?: number } | { note: string });

/** A part that does not know its own length is a sheet that flows. */
const lengthOf = (part: Part): number => ("anchor" in part ? (part.pages ?? pagesOfSheet(part.anchor)) : 0);

export const TITLE_SHEET = "title";

/** The number of the page that follows the title sheet and these parts. */
export const pageAfter = (parts: Part[]): number =>
  parts.reduce((sum, part) => sum + lengthOf(part), pagesOfSheet(TITLE_SHEET) + 1);

export function Contents({ parts }: { parts: Part[] }) {
  const where = (part: Part, at: number) => {
    if ("note" in part) return part.note;
    const [first, length] = [pageAfter(parts.slice(0, at)), lengthOf(part)];
    return <a href={`#${part.anchor}`}>{length > 1 ? `pages ${first} to ${first + length - 1}` : `page ${first}`}</a>;
  };
  return (
    <nav class="contents" aria-label="Contents">
      <h2>Contents</h2>
      <Details rows={parts.map((part, at) => [part.title, where(part, at)])} />
    </nav>
  );
}
