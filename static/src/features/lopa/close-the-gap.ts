/** Starts the safety function that makes a consequence tolerable. Its top becomes a barrier, so its PFD flows back. */
import type { Draft } from "../../model/draft";
import { freshName } from "../../model/names";
import { edit } from "../../store/edits";
import { tidy } from "../../ui/format";
import { barrierNamed, linesIn, placeBarrier } from "../bow-tie";
import { openSafetyFunctionForm } from "../safety-function";
import type { Consequence } from "./figures";

/** It is credited on the line to this consequence alone. Where an event tree leads there, it guards every threat. */
function credit(draft: Draft, top: string, consequence: string, trees: string[]): void {
  const name = [...draft.entries("trees")].find(([, tree]) => tree.top === top)?.[1].name ?? "Safety function";
  const isTaken = (wanted: string) =>
    [...draft.entries("barriers")].some(([, other]) => other.name.toLowerCase() === wanted.toLowerCase());
  const barrier = barrierNamed(draft, isTaken(name) ? freshName(`${name} `, isTaken, 2) : name);
  draft.patch("barriers", barrier, { gate: top, type: "active-hardware" });
  for (const lines of trees.map((tree) => linesIn(draft, tree))) {
    const own = lines.find(({ side, subject }) => side === "consequence" && subject === consequence);
    if (own) placeBarrier(draft, own, barrier, 0);
    else for (const line of lines) if (line.side === "threat") placeBarrier(draft, line, barrier);
  }
}

export function closeTheGap({ id, name, required_pfd: limit, required_sil: sil }: Consequence, trees: string[]): void {
  if (!limit) return;
  openSafetyFunctionForm({
    name: `Trip against ${name}`,
    target: {
      quantity: "probability",
      limit: tidy(limit),
      average: true,
      label: sil ? `SIL ${sil}, from LOPA` : "From LOPA",
    },
    onBuilt: (top) => edit("Credit a safety function", (draft) => credit(draft, top, id, trees), { amend: true }),
  });
}
