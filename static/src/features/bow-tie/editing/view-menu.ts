/** The choices of colour, filter and folding. They hold for the picture, its export and the register. */
import { doc } from "../../../store/document";
import { type MenuItem, openMenu } from "../../../ui/overlays/menu";
import { FACETS, type Facet, facetColours, facetValue } from "../facets";
import { colourBy, detail, filter, folded, layout, showsFindings } from "./state";

const ALL = Object.keys(FACETS) as Facet[];

function choice<T>(label: string, state: { value: T }, value: T, checked = state.value === value): MenuItem {
  const run = () => {
    state.value = value;
  };
  return { label, checked, run };
}

export function filterChoices(): MenuItem[] {
  const barriers = Object.values(doc.value.barriers);
  const choices = ALL.flatMap((facet) => {
    const used = new Set(barriers.map((barrier) => facetValue(barrier, facet)));
    const values = [...facetColours(doc.value, facet).keys()].filter((value) => used.size > 1 && used.has(value));
    const isOn = (value: string) => filter.value?.facet === facet && filter.value.value === value;
    return values.map((value) => choice(`${FACETS[facet]}: ${value}`, filter, { facet, value }, isOn(value)));
  });
  return [choice("All barriers", filter, null), choices.length > 0 && "separator", ...choices];
}

const detailChoices = (): MenuItem[] => [
  "separator",
  choice("Event tree: summary on screen, whole in exports", detail, "summary"),
  choice("Event tree: whole", detail, "whole"),
  choice("Event tree: paths without events", detail, "paths"),
  choice("Event tree: barriers and outcomes only", detail, "outline"),
];

export function openViewMenu(anchor: HTMLElement): void {
  openMenu(anchor, [
    choice("No colours", colourBy, null),
    ...ALL.map((facet) => choice(`Colour by ${FACETS[facet].toLowerCase()}`, colourBy, facet)),
    "separator",
    {
      label: "Filter barriers…",
      checked: !!filter.value,
      run: () => setTimeout(() => openMenu(anchor, filterChoices())),
    },
    choice("Show degradation factors", folded, !folded.value, !folded.value),
    choice("Show findings", showsFindings, !showsFindings.value, showsFindings.value),
    ...(layout.value.wing ? detailChoices() : []),
  ]);
}
