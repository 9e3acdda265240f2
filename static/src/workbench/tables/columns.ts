/** The event grid's columns: how each is read as text, and written from it. */
import { type Draft, Refusal } from "../../model/draft";
import { FIGURE_RANGES, type Figure, figureOf, rename, setFigure } from "../../model/edits/elements";
import { setEventType } from "../../model/edits/fault-trees";
import { EVENT_TYPES, type ModelEvent, optionsOf } from "../../model/types";
import { numberFault } from "../../ui/fields";
import { formatExact, parseNumber } from "../../ui/format";

export interface Column {
  key: string;
  label: string;
  /** A CSS grid track. */
  width: string;
  /** It holds a probability, a rate or a frequency. An event has only one of the three. */
  numeric?: boolean;
  /** Any other number of the failure data. `key` is its name there. */
  field?: boolean;
  read: (event: ModelEvent) => string;
  /** Refuses text that it cannot take. */
  write: (draft: Draft, id: string, text: string) => void;
}

function limited(text: string, most: number): string {
  if (text.length > most) throw new Refusal(`It is longer than ${most} characters.`);
  return text;
}

export const checkedName = (text: string): string => limited(text, 500);

export function parseFlag(text: string): boolean {
  if (/^(yes|y|true|1|x)$/i.test(text)) return true;
  if (/^(no|n|false|0|)$/i.test(text)) return false;
  throw new Refusal("Enter yes or no.");
}

function figureColumn(figure: Figure, label: string): Column {
  return {
    key: figure,
    label,
    width: "104px",
    numeric: true,
    read: (event) => {
      if (event.type === "house") return figure === "probability" ? String(event.state ?? false) : "";
      const value = figureOf(event, figure);
      return value === undefined ? "" : formatExact(value);
    },
    write: (draft, id, text) => {
      const house = draft.get("events", id)?.type === "house";
      if (figure === "probability" && (house || /^(true|false)$/i.test(text))) {
        draft.patch("events", id, { type: "house", state: parseFlag(text) });
        return;
      }
      const fault = house && text ? `A house event has no ${figure}.` : numberFault(text, FIGURE_RANGES[figure]);
      if (fault) throw new Refusal(fault);
      setFigure(draft, id, figure, parseNumber(text));
    },
  };
}

export const NAME: Column = {
  key: "name",
  label: "Name",
  width: "var(--name-width)",
  read: (event) => event.name,
  write: (draft, id, text) => rename(draft, id, checkedName(text)),
};

export const PROBABILITY = figureColumn("probability", "Probability");

export const RATE = figureColumn("rate", "Rate /h");
const FREQUENCY = figureColumn("frequency", "Frequency /yr");

export const TYPE: Column = {
  key: "type",
  label: "Type",
  width: "104px",
  read: (event) => EVENT_TYPES[event.type ?? "basic"],
  write: (draft, id, text) => {
    const wanted = text.toLowerCase().replace(/[ -]event$/, "");
    const type = optionsOf(EVENT_TYPES).find(({ value }) => value.startsWith(wanted));
    if (!type) throw new Refusal(`The types are ${Object.keys(EVENT_TYPES).join(", ")}.`);
    setEventType(draft, id, type.value);
  },
};

export const COLUMNS: Column[] = [
  NAME,
  {
    key: "description",
    label: "Description",
    width: "minmax(180px, 1fr)",
    read: (event) => event.description ?? "",
    write: (draft, id, text) => draft.patch("events", id, { description: limited(text, 20_000) }),
  },
  PROBABILITY,
  RATE,
  FREQUENCY,
  TYPE,
  {
    key: "location",
    label: "Location",
    width: "110px",
    read: (event) => event.location ?? "",
    write: (draft, id, text) => draft.patch("events", id, { location: checkedName(text) }),
  },
  {
    key: "susceptibilities",
    label: "Susceptibilities",
    width: "150px",
    read: (event) => event.susceptibilities?.join(", ") ?? "",
    write: (draft, id, text) => {
      const categories = text.split(/[,;]/).map((part) => checkedName(part.trim()));
      draft.patch("events", id, { susceptibilities: [...new Set(categories.filter(Boolean))] });
    },
  },
  {
    key: "recovery",
    label: "Recovery",
    width: "84px",
    read: (event) => (event.recovery ? "Yes" : ""),
    write: (draft, id, text) => draft.patch("events", id, { recovery: parseFlag(text) }),
  },
];

/** Writes a cell, unless it holds that text already. A refusal says where it happened. */
export function writeCell(draft: Draft, id: string, column: Column, text: string, where = ""): void {
  const event = draft.get("events", id);
  try {
    if (event && column.read(event) !== text) column.write(draft, id, text);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`${where}${column.label} “${text.slice(0, 40)}” of ${event?.name}: ${error.message}`);
  }
}
