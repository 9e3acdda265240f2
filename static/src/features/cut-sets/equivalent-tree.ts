/** The equivalent tree: an OR of the minimal cut sets' ANDs. */
import { computed } from "@preact/signals";
import { formatCount, formatMeasured, plural } from "../../ui/format";
import { isStale, jobOf } from "../../workbench/analyses/analyses";
import { type DerivedTree, derivedView } from "../../workbench/analyses/derived-tree";
import { eventLinks } from "../../workbench/analyses/lighting";

const MOST_DRAWN = 40;

// A signal of its own, so that the tree is not laid out again at every edit.
const stale = computed(() => {
  const done = jobOf("cut-sets").done.value;
  return !!done && isStale(done);
});

export const equivalentTree = computed((): DerivedTree | null => {
  const done = jobOf("cut-sets").done.value;
  if (!done?.result.cut_sets.length) return null;
  const { top, cut_sets, count, complete, measure } = done.result;
  const drawn = cut_sets.slice(0, MOST_DRAWN);
  const taken = new Set([top, ...drawn.flatMap((set) => set.events)]);
  const fresh = (name: string): string => (taken.has(name) ? fresh(`${name}′`) : name);
  const products = drawn.map(({ events, value }, index) => ({
    name: fresh(`K${index + 1}`),
    description: `Cut set ${index + 1}: ${formatMeasured({ value, measure })}`,
    type: "and" as const,
    inputs: events,
  }));
  const left = BigInt(count ?? 0) - BigInt(drawn.length);
  const rest = [left > 0 && plural(left, "more cut set"), !complete && "the cut sets that were cut off"]
    .filter(Boolean)
    .join(", and ");
  const events = rest
    ? [{ name: fresh("Rest"), description: rest.replace(/^t/, "T"), type: "undeveloped" as const }]
    : [];
  const single = (product: (typeof products)[number]) => (product.inputs.length === 1 ? product.inputs[0] : undefined);
  const inputs = [...products.map((product) => single(product) ?? product.name), ...events.map((event) => event.name)];
  const which = `${left > 0 ? `${formatCount(drawn.length)} largest ` : ""}minimal cut sets${complete ? "" : " that were kept"}`;
  return {
    title: `Equivalent tree of ${top}${stale.value ? " (out of date)" : ""}`,
    hint: `An OR of the ${which}, at revision ${done.revision}.`,
    gates: [
      { name: top, description: eventLinks.describe(top), type: "or", inputs },
      ...products.filter((product) => !single(product)),
    ],
    events,
  };
});

export const EQUIVALENT_TREE_VIEW = derivedView(
  equivalentTree,
  "Press Analyse: the equivalent tree is drawn from the cut sets.",
);
