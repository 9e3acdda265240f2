import { Search } from "lucide-preact";
import { useState } from "preact/hooks";
import { comboboxAttributes, type Suggestion, Suggestions, stepActive } from "../picker";
import { Dialog, openDialog } from "./dialog";

export interface Finding extends Suggestion {
  run: () => void;
}

function Finder({ title, find, close }: { title: string; find: (query: string) => Finding[]; close: () => void }) {
  const [{ query, active }, setState] = useState({ query: "", active: 0 });
  const items = find(query);
  const pick = (item: Finding | undefined) => {
    if (!item) return;
    // Closing returns the focus, which the chosen action may want to move on.
    document.querySelector<HTMLDialogElement>("dialog.finder")?.close();
    close();
    item.run();
  };
  return (
    <Dialog bare class="finder" title={title} onClose={close}>
      <div class="finder-field row">
        <Search size={17} />
        <input
          class="grow"
          autofocus
          aria-label={title}
          placeholder={`${title}…`}
          {...comboboxAttributes("findings", items.length > 0, active)}
          value={query}
          onInput={(event) => setState({ query: event.currentTarget.value, active: 0 })}
          onKeyDown={(event) => {
            if (event.key !== "Enter")
              return setState({ query, active: stepActive(event, active, items.length) ?? active });
            event.preventDefault();
            pick(items[active]);
          }}
        />
        <kbd>Esc</kbd>
      </div>
      {items.length ? (
        <Suggestions id="findings" label="Matches" items={items} active={active} onPick={pick} />
      ) : (
        <p class="finder-empty muted">Nothing matches.</p>
      )}
    </Dialog>
  );
}

/** A search box in the middle of the window, with a list to choose from by keyboard or mouse. */
export function openFinder(title: string, find: (query: string) => Finding[]): void {
  openDialog((close) => <Finder title={title} find={find} close={close} />);
}
