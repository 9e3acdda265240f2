import { signal } from "@preact/signals";
import { ChevronDown, ChevronUp, Maximize2, Minimize2 } from "lucide-preact";
import { ZoomControls } from "../../drawing/canvas/canvas";
import { doc } from "../../store/document";
import { bottomTab } from "../../store/view";
import { IconButton } from "../../ui/button";
import { Tabs } from "../../ui/tabs";
import { hasBeenRun } from "../../workbench/analyses/analyses";
import type { Question, TabEntry } from "../../workbench/feature";
import { toggleBottomPanel } from "../../workbench/navigation/panels";
import { entriesOf } from "../../workbench/registry";

const [LEAST, LEFT_ABOVE] = [140, 104];

/** In pixels. Null until the user has chosen, so that it follows the window. */
const bottomHeight = signal<number | null>(null);
const windowHeight = signal(innerHeight);
addEventListener("resize", () => {
  windowHeight.value = innerHeight;
});

const most = () => windowHeight.value - LEFT_ABOVE;

/** Two fifths of the window, but in a low one less, so that the diagram stays readable. */
const usual = () => Math.round(Math.max(220, Math.min(420, windowHeight.value * 0.4, windowHeight.value - 472)));
const height = () => bottomHeight.value ?? usual();

function resize(to: number): void {
  bottomHeight.value = Math.round(Math.max(LEAST, Math.min(to, most())));
}

let beforeEnlarging: number | null = null;

function EnlargeButton() {
  const large = height() >= most();
  const toggle = () => {
    [bottomHeight.value, beforeEnlarging] = large ? [beforeEnlarging, null] : [most(), bottomHeight.value];
  };
  return (
    <IconButton
      small
      icon={large ? Minimize2 : Maximize2}
      label={large ? "Shrink the panel" : "Enlarge the panel"}
      onClick={toggle}
    />
  );
}

function Splitter() {
  return (
    <hr
      class="splitter"
      tabIndex={0}
      aria-label="Height of the results"
      aria-valuenow={height()}
      aria-valuemin={LEAST}
      aria-valuemax={most()}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={(event) =>
        event.currentTarget.hasPointerCapture(event.pointerId) && resize(innerHeight - event.clientY)
      }
      onKeyDown={(event) => {
        const step = { ArrowUp: 40, ArrowDown: -40 }[event.key];
        if (step) resize(height() + step);
      }}
    />
  );
}

const QUESTIONS: Record<Question, string> = { "how-likely": "How likely", why: "Why", "what-if": "What if" };
/** More tabs than this leave no room to write the questions. */
const MOST_CAPTIONED = 8;

const rankOf = ({ question }: TabEntry) => (question ? Object.keys(QUESTIONS).indexOf(question) : 99);

const isCalledFor = (tab: TabEntry) =>
  tab.id === bottomTab.value || (tab.shown?.(doc.value) ?? true) || hasBeenRun(tab.id);

export function BottomPanel() {
  const tabs = entriesOf("tabs")
    .filter(isCalledFor)
    .sort((a, b) => rankOf(a) - rankOf(b));
  const questions = new Set(tabs.flatMap(({ question }) => question ?? []));
  const open = tabs.find((tab) => tab.id === bottomTab.value);
  return (
    <section
      class="editor-bottom"
      aria-label="Results and problems"
      style={{ height: open ? `${height()}px` : "auto" }}
    >
      {open && <Splitter />}
      <div class="bottom-bar row">
        <Tabs
          label="Results"
          tabs={tabs.map(({ id, label, question, Badge }) => ({
            id,
            label,
            group: question && QUESTIONS[question],
            badge: Badge && <Badge />,
          }))}
          captions={questions.size > 1 && tabs.length <= MOST_CAPTIONED}
          current={open?.id ?? null}
          onChange={(id) => {
            bottomTab.value = id;
          }}
        />
        <span class="grow" />
        <ZoomControls />
        {open && <EnlargeButton />}
        <IconButton
          small
          icon={open ? ChevronDown : ChevronUp}
          label={open ? "Hide the panel" : "Show the panel"}
          onClick={toggleBottomPanel}
        />
      </div>
      {open && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        <div key={open.id} class="bottom-body" role="tabpanel" aria-label={open.label} tabIndex={0}>
          <open.Panel />
        </div>
      )}
    </section>
  );
}
