/** What a new model of each kind starts as. */

import { randomId } from "../../model/draft";
import type { ModelDocument } from "../../model/types";
import { newBowTieModel } from "../bow-tie";
import { newEventTreeModel } from "../event-tree";

function newFaultTreeModel(): ModelDocument {
  const top = randomId("g");
  return {
    name: "Untitled fault tree",
    trees: { [randomId("t")]: { name: "Fault tree 1", top } },
    gates: { [top]: { name: "G1", type: "or" } },
  };
}

export const NEW_MODELS = [
  {
    title: "New fault tree",
    about: "What could cause it?",
    document: newFaultTreeModel,
    picture: (
      <>
        <path d="M60 11v4M60 28v5M30 38v-5h60v5M60 33v5" />
        <g class="shapes">
          <rect x="44" y="1" width="32" height="10" rx="2" />
          <path d="M53 28v-6a7 7 0 0 1 14 0v6z" />
          <circle cx="30" cy="45" r="7" />
          <circle cx="60" cy="45" r="7" />
          <path d="m90 38 10 7-10 7-10-7z" />
        </g>
      </>
    ),
  },
  {
    title: "New event tree",
    about: "What could follow from it?",
    document: newEventTreeModel,
    picture: (
      <>
        <path d="M26 32h16M66 16H42v32h50M92 7H66v20h26" />
        <g class="shapes">
          <rect x="4" y="26" width="22" height="12" rx="2" />
          <rect x="92" y="2" width="24" height="10" rx="5" />
          <rect x="92" y="22" width="24" height="10" rx="5" />
          <rect x="92" y="43" width="24" height="10" rx="5" />
        </g>
      </>
    ),
  },
  {
    title: "New bow-tie",
    about: "Causes, barriers and outcomes",
    document: newBowTieModel,
    picture: (
      <>
        <path d="M18 8h12l30 20M18 28h84M18 48h12l60-40h12M60 28l30 20h12" />
        <g class="shapes">
          <circle cx="60" cy="28" r="9" />
          {[3, 23, 43].map((y) => (
            <g key={y}>
              <rect x="1" y={y} width="18" height="10" rx="2" />
              <rect x="101" y={y} width="18" height="10" rx="5" />
              <rect x="91" y={y - 1} width="4" height="12" rx="1" />
            </g>
          ))}
        </g>
      </>
    ),
  },
];
