import { countedInputs, surelyFollows } from "../../model/dynamic";
import { nameOf } from "../../model/graph";
import { doc } from "../../store/document";
import { live } from "../../store/live";
import { Notice } from "../../ui/feedback";
import { InspectorSection } from "../../workbench/views/inspector-section";
import { namesOf } from "./wording";

/** What the dynamic gates did as the assumed failures came, one after another. */
export function DynamicOutcome() {
  const model = doc.value;
  const { in_use: inUse = {}, brought_down: broughtDown = [], forbidden = [] } = live.value?.what_if ?? {};
  const takeovers = Object.entries(inUse).filter(
    ([gate, input]) => countedInputs(model, model.gates[gate])[0] !== input,
  );
  if (!takeovers.length && !broughtDown.length && !forbidden.length) return null;
  return (
    <InspectorSection title="What follows">
      {takeovers.map(([gate, spare]) => (
        <p key={gate}>
          <bdi>{nameOf(model, spare)}</bdi> takes over in <bdi>{nameOf(model, gate)}</bdi>.
        </p>
      ))}
      {broughtDown.length > 0 && <p>A dependency brings down {namesOf(model, broughtDown, 20)}.</p>}
      {!broughtDown.every((id) => surelyFollows(model, id)) && (
        <p class="field-note">
          A dependency with a probability is marked as if it acts. The values allow for the chance that it does not.
        </p>
      )}
      {forbidden.length > 0 && (
        <Notice tone="warning">
          {namesOf(model, forbidden, 20)} cannot fail at that point: a sequence or a mutual exclusion forbids it.
        </Notice>
      )}
    </InspectorSection>
  );
}
