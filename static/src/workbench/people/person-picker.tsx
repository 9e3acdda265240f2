import { useSignal } from "@preact/signals";
import { api } from "../../api/client";
import type { Page } from "../../ui/listing";
import { Picker } from "../../ui/picker";
import type { Person } from "./people";

const MOST_SHOWN = 8;

interface PersonPickerProps {
  label: string;
  /** The name on show when nothing is being typed. */
  value?: string;
  autofocus?: boolean;
  except?: Person[];
  onPick: (person: Person) => void;
}

/** Chooses among the people who can sign in. */
export function PersonPicker({ except = [], onPick, ...field }: PersonPickerProps) {
  const found = useSignal<{ asked: string | null; people: Person[] }>({ asked: null, people: [] });
  const search = (typed: string) => {
    const asked = typed.trim().slice(0, 200);
    if (asked !== found.peek().asked) {
      found.peek().asked = asked;
      const limit = Math.min(except.length + MOST_SHOWN, 1000);
      api.get<Page<Person>>("/people", { query: { search: asked, limit } }).then(
        ({ items }) => {
          if (found.peek().asked === asked) found.value = { asked, people: items };
        },
        () => undefined,
      );
    }
    // The last answer may be to other letters, and Enter must never choose someone who does not match these.
    return found.value.people
      .filter(({ name, username }) => `${name}\n${username}`.toLowerCase().includes(asked.toLowerCase()))
      .filter(({ username }) => !except.some((person) => person.username === username))
      .slice(0, MOST_SHOWN)
      .map(({ username, name }) => ({
        id: username,
        label: name,
        detail: name.toLowerCase() === username ? "" : username,
      }));
  };
  const pick = (id: string) => {
    const person = found.peek().people.find(({ username }) => username === id);
    if (person) onPick(person);
  };
  return <Picker {...field} placeholder="Name or username" search={search} onPick={pick} />;
}
