import { ChevronLeft, ChevronRight, ChevronsLeft } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Count } from "../../../api/types";
import { IconButton } from "../../../ui/button";
import { formatCount } from "../../../ui/format";

interface PagerProps {
  /** What is paged, in the plural. */
  noun: string;
  offset: number;
  size: number;
  count: Count;
  onChange: (offset: number) => void;
}

export function Pager({ noun, offset, size, count, onChange }: PagerProps) {
  if (count <= size && offset === 0) return null;
  const end = offset + size;
  const back = (to: number) => ({ small: true, disabled: offset === 0, onClick: () => onChange(Math.max(0, to)) });
  return (
    <div class="pager row">
      <span class="number muted">
        {formatCount(offset + 1)}–{formatCount(end < count ? end : count)} of {formatCount(count)}
      </span>
      <IconButton icon={ChevronsLeft} label={`First ${noun}`} {...back(0)} />
      <IconButton icon={ChevronLeft} label={`Previous ${noun}`} {...back(offset - size)} />
      <IconButton
        small
        icon={ChevronRight}
        label={`Next ${noun}`}
        disabled={end >= count}
        onClick={() => onChange(end)}
      />
    </div>
  );
}

/**
 * One page of a list that is all in the browser.
 * It opens at the item `start`, and goes back to the first page when `question` changes.
 */
export function usePage<Item>(items: readonly Item[], noun: string, size: number, question?: unknown, start = 0) {
  const [asked, setAsked] = useState({ offset: start > 0 ? start - (start % size) : 0, question });
  const last = Math.max(0, Math.ceil(items.length / size) - 1) * size;
  const offset = asked.question === question && Number.isFinite(size) ? Math.min(asked.offset, last) : 0;
  const turn = (next: number) => setAsked({ offset: next, question });
  return {
    offset,
    items: items.slice(offset, offset + size),
    pager: <Pager noun={noun} offset={offset} size={size} count={items.length} onChange={turn} />,
  };
}
