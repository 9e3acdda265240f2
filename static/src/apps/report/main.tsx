/** The print-ready report of one revision of a model. */
import "../../ui/styles/base.css";
import "./report.css";
import "./print.css";
import { useComputed } from "@preact/signals";
import { messageOf } from "../../api/client";
import { fontsLoaded } from "../../drawing/canvas/text";
import { Notice } from "../../ui/feedback";
import { plural } from "../../ui/format";
import { mount } from "../../ui/mount";
import { type Part, pageAfter } from "../../workbench/report/contents";
import { registerForReport, reportFeatures, sectionsOf } from "../../workbench/report/feature";
import { available, loadResults, printed, titleOf } from "../../workbench/report/results";
import { Sheet } from "../../workbench/report/sheet";
import { loadSource, loadValues, type Source, status } from "../../workbench/report/source";
import { wordFiguresFor } from "../../workbench/results/wording";
import { workingNotes } from "../../workbench/results/working-notes";
import { AnalysisSection, anchorOf } from "./analysis-section";
import { DATA, DataTables } from "./data-tables";
import { type DiagramPage, DiagramPages, diagramPages, EVENT_TREES, FAULT_TREES } from "./diagram-pages";
import * as features from "./features";
import { chosen, Panel } from "./panel";
import { printAsPages } from "./printed-pages";
import { runningOf } from "./running";
import { SETTINGS, SettingsPage } from "./settings-page";
import { SUMMARY, Summary } from "./summary/summary";
import { Description, isLongText, TitlePage } from "./title-page";
import { savingAsWord } from "./word/save";

/** More gates than this fill some hundred pages, so they are drawn only on request. */
const MOST_GATES = 1000;
const LEFT_OUT = "left out of this report";
const DESCRIPTION = { title: "Description", anchor: "description" };

const partsBeforeDiagrams = ({ model }: Source): Part[] =>
  isLongText(model.description) ? [SUMMARY, DESCRIPTION, SETTINGS] : [SUMMARY, SETTINGS];

function diagramPart(title: string, elements: object, all: DiagramPage[]): Part[] {
  const pages = all.filter(({ heading }) => heading === title);
  if (pages[0]) return [{ title, anchor: `page-${pages[0].number}`, pages: pages.length }];
  return Object.keys(elements).length ? [{ title, note: LEFT_OUT }] : [];
}

function resultParts(): Part[] {
  const parts: Part[] = printed.value.map((analysis) => ({ title: titleOf(analysis), anchor: anchorOf(analysis) }));
  const omitted = available.value.length - parts.length;
  if (omitted) {
    const title = parts.length ? plural(omitted, "other analysis", "other analyses") : "Results";
    return [...parts, { title, note: LEFT_OUT }];
  }
  return parts.length ? parts : [{ title: "Results", note: status.value ? "not loaded" : "no analysis has been run" }];
}

function Report({ source }: { source: Source }) {
  const { model } = source;
  const firstDiagram = useComputed(() => (savingAsWord.value ? 1 : pageAfter(partsBeforeDiagrams(source))));
  const pages = diagramPages(source, chosen.value, firstDiagram.value);
  const sheets = sectionsOf((feature) => feature.sheets, model);
  const parts = [
    ...partsBeforeDiagrams(source),
    ...diagramPart(EVENT_TREES, model.event_trees, pages),
    ...diagramPart(FAULT_TREES, model.gates, pages),
    chosen.value.data ? DATA : { title: DATA.title, note: LEFT_OUT },
    ...resultParts(),
    ...sheets,
  ];
  return (
    <main class="report" data-theme="light" aria-busy={status.value !== null && !status.value.failed}>
      <TitlePage source={source} parts={parts} />
      <Summary source={source} />
      {isLongText(model.description) && (
        <Sheet id={DESCRIPTION.anchor} title={DESCRIPTION.title}>
          <Description text={model.description} />
        </Sheet>
      )}
      <SettingsPage model={model} />
      <DiagramPages pages={pages} />
      {chosen.value.data && <DataTables model={model} whole={chosen.value.wholeTables} />}
      {printed.value.map((analysis) => (
        <AnalysisSection key={analysis.id} analysis={analysis} source={source} />
      ))}
      {sheets.map(({ title, anchor, Component }) => (
        <Sheet key={anchor} id={anchor} title={title}>
          <Component source={source} />
        </Sheet>
      ))}
    </main>
  );
}

async function start(): Promise<void> {
  const [source] = await Promise.all([loadSource(), fontsLoaded()]);
  wordFiguresFor(source.model);
  workingNotes.value = "left-out";
  printAsPages(() => runningOf(source));
  chosen.value = { ...chosen.value, faultTrees: Object.keys(source.model.gates).length <= MOST_GATES };
  mount(
    <div class="report-screen">
      <Panel source={source} />
      <Report source={source} />
    </div>,
  );
  const ofFeatures = reportFeatures().map((feature) => feature.load?.(source));
  status.value = await Promise.all([loadResults(source), loadValues(source), ...ofFeatures]).then(
    () => null,
    (error) => ({ text: `Some values or results are missing. ${messageOf(error)}`, failed: true }),
  );
}

registerForReport(Object.values(features));
start().catch((error) => mount(<Notice tone="danger">The report could not be made. {messageOf(error)}</Notice>));
