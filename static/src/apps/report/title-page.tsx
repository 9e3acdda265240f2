import { Notice } from "../../ui/feedback";
import { Contents, type Part, TITLE_SHEET } from "../../workbench/report/contents";
import { Details, formatStamp } from "../../workbench/report/details";
import { sectionsOf } from "../../workbench/report/feature";
import { Sheet } from "../../workbench/report/sheet";
import { personName, type Source, status } from "../../workbench/report/source";
import { account } from "../../workbench/screens/start";
import { Findings } from "./findings";

/** A longer description would push the main results off the first page, so it has a sheet of its own. */
export const isLongText = (text = ""): boolean => text.length > 320 || text.split("\n").length > 3;

export function Description({ text = "" }: { text?: string }) {
  // A paragraph for each line, so that a page can end between them.
  return (
    <div class="report-description">
      {text.split("\n").map((line, at) => (
        <p key={at} dir="auto">
          {line}
        </p>
      ))}
    </div>
  );
}

export function TitlePage({ source, parts }: { source: Source; parts: Part[] }) {
  const { model, revision, version, owners, savedAt, savedBy } = source;
  const printer = account.value ? ` by ${personName(account.value)}` : "";
  const release = document.getElementById("app")?.dataset.release;
  return (
    <Sheet id={TITLE_SHEET} class="title-page">
      <header>
        <p class="report-kind">Risk analysis report</p>
        <h1 dir="auto" class={model.name.length > 80 ? "long" : undefined}>
          {model.name}
        </h1>
        {!isLongText(model.description) && <Description text={model.description} />}
      </header>
      <Details
        rows={[
          ["Revision", version ? `${revision}, “${version}”` : revision],
          [owners.length > 1 ? "Authors" : "Author", owners.join(", ") || savedBy],
          ["Last changed", `${formatStamp(savedAt)} by ${savedBy}`],
          ["Printed", `${formatStamp(new Date())}${printer}, with Treefall ${release}`],
        ]}
      />
      {status.value && (
        <Notice tone="warning">
          <strong>This report is incomplete.</strong> {status.value.text}
        </Notice>
      )}
      <Findings source={source} />
      {sectionsOf((feature) => feature.titleSections, model).map(({ Component }) => (
        <Component source={source} />
      ))}
      <Contents parts={parts} />
    </Sheet>
  );
}
