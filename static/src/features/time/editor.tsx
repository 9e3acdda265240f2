import { hasOutput } from "../../model/dynamic";
import { descendants } from "../../model/graph";
import { basisOf, dependsOnTime, isRepaired } from "../../model/time";
import type { Model } from "../../model/types";
import { doc } from "../../store/document";
import { live } from "../../store/live";
import type { Feature } from "../../workbench/feature";
import { FrequencyFacts } from "../../workbench/results/over-time";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { BasisFields, BasisNote, FrequencyUnitField, missesItsTests, OfferOfAverage } from "./basis";

function GateFrequency({ id }: { id: string }) {
  const [known, time] = [live.value?.gates[id], basisOf(doc.value, live.value)];
  const perHour = known?.failure_frequency ?? null;
  if (known?.measure === "frequency") return null;
  if (known && perHour === null) {
    return (
      <InspectorSection>
        <p class="field-note">
          It has no failure frequency. That needs an event under it that has a rate, and is no enabler.
        </p>
      </InspectorSection>
    );
  }
  const events = [...descendants(doc.value, [id])].flatMap((each) => doc.value.events[each] ?? []);
  const recurs = events.some(isRepaired);
  const figures = {
    failure_frequency: perHour,
    // At an instant, that takes an integral, which Analyse works out.
    expected_failures: perHour !== null && time.basis === "average" && time.period ? perHour * time.period : null,
    mean_down_time: recurs && known && perHour ? known.value / perHour : null,
    mean_time_between_failures: recurs && perHour ? 1 / perHour : null,
  };
  return (
    <InspectorSection title="How often it fails">
      <FrequencyFacts figures={figures} time={time} />
      <FrequencyUnitField />
    </InspectorSection>
  );
}

const timeMatters = (model: Model) => dependsOnTime(model) || model.basis === "flight";

export const time: Feature = {
  order: 45,
  modelFields: [{ Component: BasisFields, shown: timeMatters }],
  diagramNotes: [
    { Component: BasisNote, shown: timeMatters },
    { Component: OfferOfAverage, shown: missesItsTests },
  ],
  inspectorSections: [
    {
      Component: GateFrequency,
      shown: (model, id) => hasOutput(model, id) && dependsOnTime(model) && model.basis !== "flight",
    },
  ],
};
