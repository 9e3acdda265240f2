/** The print-ready report of one revision of a model. */
import "../styles/base.css";
import "./report.css";
import { messageOf } from "../api/client";
import { fontsLoaded } from "../canvas/text";
import { Notice } from "../ui/feedback";
import { plural } from "../ui/format";
import { mount } from "../ui/mount";
import { AnalysisSection } from "./analysis-section";
import { DataTables } from "./data-tables";
import { type DiagramPage, DiagramPages, diagramPages, EVENT_TREES, FAULT_TREES } from "./diagram-pages";
import { chosen, Panel, status } from "./panel";
import { available, loadResults, printed } from "./results";
import { SettingsPage } from "./settings-page";
import { loadSource, loadValues, type Source } from "./source";
import { type Entry, isLongText, TitlePage } from "./title-page";

/** More gates than this fill some hundred pages, so they are drawn only on request. */
const MOST_GATES = 1000;
const LEFT_OUT = "left out of this report";

function contentsOf({ model }: Source, pages: DiagramPage[]): Entry[] {
  const diagrams = (heading: string, elements: object): Entry[] => {
    const [first, ...more] = pages.filter((page) => page.heading === heading).map(({ number }) => number);
    if (!Object.keys(elements).length) return [];
    if (!first) return [[heading, LEFT_OUT]];
    return [[heading, more.length ? `pages ${first} to ${more.at(-1)}` : `page ${first}`, `page-${first}`]];
  };
  const [analysis] = printed.value;
  const omitted = available.value.length - printed.value.length;
  const others = omitted ? `; ${omitted} more ${omitted > 1 ? "are" : "is"} ${LEFT_OUT}` : "";
  return [
    ["Settings and conventions", "page 2", "settings"],
    ...diagrams(EVENT_TREES, model.event_trees),
    ...diagrams(FAULT_TREES, model.gates),
    chosen.value.data ? ["Event data", "after the diagrams", "data"] : ["Event data", LEFT_OUT],
    analysis
      ? [
          "Results",
          `${plural(printed.value.length, "analysis", "analyses")}, at the end${others}`,
          `analysis-${analysis.id}`,
        ]
      : ["Results", omitted ? LEFT_OUT : "no analysis has been run"],
  ];
}

function Report({ source }: { source: Source }) {
  const { model } = source;
  const pages = diagramPages(source, chosen.value);
  return (
    <main class="report" data-theme="light" aria-busy={status.value !== null && !status.value.failed}>
      <TitlePage source={source} contents={contentsOf(source, pages)} />
      <SettingsPage model={model} />
      <DiagramPages pages={pages} />
      {isLongText(model.description) && (
        <section class="sheet stack">
          <h2 class="sheet-heading">Description</h2>
          <p dir="auto" class="report-description">
            {model.description}
          </p>
        </section>
      )}
      {chosen.value.data && <DataTables model={model} whole={chosen.value.wholeTables} />}
      {printed.value.map((analysis) => (
        <AnalysisSection key={analysis.id} analysis={analysis} source={source} />
      ))}
    </main>
  );
}

async function start(): Promise<void> {
  const [source] = await Promise.all([loadSource(), fontsLoaded()]);
  const letters = [...source.model.name];
  const footer = `${letters.slice(0, 60).join("")}${letters.length > 60 ? "…" : ""} · revision ${source.revision}`;
  document.documentElement.style.setProperty("--running-title", `"${CSS.escape(footer)}"`);
  chosen.value = { ...chosen.value, faultTrees: Object.keys(source.model.gates).length <= MOST_GATES };
  mount(
    <div class="report-screen">
      <Panel source={source} />
      <Report source={source} />
    </div>,
  );
  status.value = await Promise.all([loadResults(), loadValues(source)]).then(
    () => null,
    (error) => ({ text: `Some values or results are missing. ${messageOf(error)}`, failed: true }),
  );
}

start().catch((error) => mount(<Notice tone="danger">The report could not be made. {messageOf(error)}</Notice>));
