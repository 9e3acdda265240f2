/** Who else has this model open, and what they are looking at. */
import { computed, signal } from "@preact/signals";
import { api } from "../../api/client";
import { clientId, doc, modelPath } from "../../store/document";
import { onStream } from "../../store/stream";
import { openView, pageKey, selection } from "../../store/view";
import { afterPaint } from "../../ui/after-paint";
import { MenuButton } from "../../ui/overlays/menu";
import { isMember } from "../../workbench/people/membership";
import { Avatar, type Person } from "../../workbench/people/people";
import { account } from "../../workbench/screens/start";
import { selectedInBowTie } from "../bow-tie";
import { EVENT_TREE, selectedPart } from "../event-tree";
import { locate } from "./locate";

interface Visitor extends Person {
  client: string;
  page: string;
  selection: string[];
}

const MOST_AVATARS = 4;
const MOST_SELECTED = 50;
/** Walking the tree with the arrow keys should not send a request for each step. */
const PAUSE_MILLISECONDS = 150;

const tabs = signal<Visitor[]>([]);

/** Other people's tabs. Your own other tabs are no news to you. */
export const othersHere = computed(() =>
  isMember.value ? tabs.value.filter((tab) => tab.username !== account.value?.username) : [],
);

export function startPresence(): void {
  const part = computed(() => selectedPart.value ?? selectedInBowTie.value);
  const here = computed(() => ({
    page: pageKey.value,
    selection: part.value ? [part.value] : selection.value.slice(-MOST_SELECTED),
  }));
  // The selection is worked out afresh at every edit, so compare it as text.
  const news = computed(() => JSON.stringify(here.value));
  let [told, telling] = ["", false];
  const tell = async () => {
    if (telling) return;
    telling = true;
    await afterPaint();
    while (isMember.peek() && told !== news.peek()) {
      told = news.peek();
      // If this fails the stream is down too, and its return tells the server again.
      await api.put(`${modelPath}/presence`, { client: clientId, ...here.peek() }).catch(() => undefined);
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MILLISECONDS));
    }
    telling = false;
  };
  news.subscribe(() => void tell());
  onStream("open", () => {
    told = "";
    void tell();
  });
  onStream<{ people: Visitor[] }>("presence", ({ people }) => {
    tabs.value = people;
  });
}

function whereabouts({ page, selection }: Visitor): string {
  const [kind = "", id = ""] = page.split("/");
  const model = doc.value;
  const element = locate(selection.at(-1) ?? "");
  const tree = Object.values(model.trees).find(({ top }) => top === id);
  return (element ?? tree ?? model.event_trees[id] ?? model.gates[id])?.name ?? kind.replaceAll("-", " ");
}

function describe(visitor: Visitor): string {
  const place = whereabouts(visitor);
  return place ? `${visitor.name}, looking at ${place}` : visitor.name;
}

function join({ page, selection }: Visitor): void {
  const [kind, id] = page.split("/");
  if (kind) openView({ kind, id });
  if (kind === "gate" || kind === EVENT_TREE) locate(selection.at(-1) ?? "")?.open();
}

export function OthersHere() {
  const people = [...new Map(othersHere.value.map((tab) => [tab.username, tab])).values()];
  if (!people.length) return null;
  const rest = people.slice(MOST_AVATARS);
  return (
    <fieldset class="others-here" aria-label="Also here">
      {people.slice(0, MOST_AVATARS).map((person) => (
        <button
          key={person.username}
          type="button"
          aria-label={describe(person)}
          title={describe(person)}
          onClick={() => join(person)}
        >
          <Avatar person={person} />
        </button>
      ))}
      {rest.length > 0 && (
        <MenuButton
          small
          variant="ghost"
          items={() => rest.map((person) => ({ label: describe(person), run: () => join(person) }))}
        >
          +{rest.length}
        </MenuButton>
      )}
    </fieldset>
  );
}
