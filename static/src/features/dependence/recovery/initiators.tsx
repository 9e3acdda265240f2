/** The cut set initiators: switching them on and off, and the combinations under each. */
import type { ComponentChildren } from "preact";
import { useMemo, useState } from "preact/hooks";
import { Button } from "../../../ui/button";
import { Checkbox } from "../../../ui/fields";
import { analyse, canAnalyse } from "../../../workbench/analyses/analyses";
import { eventLinks } from "../../../workbench/analyses/lighting";
import { settings } from "../../../workbench/analyses/settings";
import { EventNames } from "../../../workbench/results/event-names";
import { ResultTable } from "../../../workbench/results/result-table";
import { Scroller } from "../../../workbench/results/scroller";
import type { Finished } from "../../../workbench/results/types";
import { type CutSetInitiator, InitiatorsTable, type InitiatorWorking } from "./recovery-results";

const PAGE_SIZE = 50;

interface InitiatorsProps {
  analysis: Finished<"recovery">;
  working: InitiatorWorking;
  switcher: ComponentChildren;
}

export function Initiators({ analysis, switcher, working }: InitiatorsProps) {
  const all = working.initiators.map((row) => row.name);
  const [on, setOn] = useState(() => new Set(working.initiators.flatMap((row) => (row.on ? row.name : []))));
  const [selected, setSelected] = useState<CutSetInitiator | null>(null);
  const under = useMemo(
    () => analysis.result.combinations.filter((row) => selected && row.initiators.includes(selected.name)),
    [selected],
  );
  const toggle = (name: string, checked: boolean) =>
    setOn(new Set(all.filter((other) => (other === name ? checked : on.has(other)))));
  const switchCell = ({ name }: CutSetInitiator) => (
    <Checkbox hideLabel label={`${name} on`} checked={on.has(name)} onChange={(checked) => toggle(name, checked)} />
  );
  return (
    <>
      <div class="result-toolbar row wrap">
        {switcher}
        {canAnalyse.value && (
          <>
            <Button small variant="ghost" onClick={() => setOn(new Set(on.size === all.length ? [] : all))}>
              {on.size === all.length ? "All off" : "All on"}
            </Button>
            <Button
              small
              disabled={!on.size}
              onClick={() =>
                analyse({
                  ...analysis.options,
                  kind: "recovery",
                  initiators: on.size === all.length ? null : [...on],
                  one_by_one: settings.value.one_by_one,
                })
              }
            >
              Solve with {on.size} of {all.length} on
            </Button>
          </>
        )}
      </div>
      <div class="result-split">
        <Scroller>
          <InitiatorsTable
            working={working}
            pageSize={PAGE_SIZE}
            selected={selected}
            onSelect={setSelected}
            switchCell={canAnalyse.value ? switchCell : undefined}
          />
        </Scroller>
        <section class="result-aside stack" aria-label="Combinations of the initiator">
          {selected ? (
            <h3>Combinations under {selected.name}</h3>
          ) : (
            <p class="muted">Select an initiator to list the combinations under it.</p>
          )}
          {selected && !under.length && <p class="muted">{selected.on ? "None." : "It was off."}</p>}
          {under.length > 0 && (
            <div>
              <ResultTable
                noun="combinations of the initiator"
                pageSize={PAGE_SIZE}
                rows={under}
                columns={[
                  {
                    label: "Recovery events",
                    wide: true,
                    cell: (row) => <EventNames names={row.events} describe={eventLinks.describe} />,
                  },
                ]}
              />
            </div>
          )}
        </section>
      </div>
    </>
  );
}
