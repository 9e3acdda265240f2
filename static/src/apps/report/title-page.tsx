import { Notice } from "../../ui/feedback";
import { Contents, type Part, TITLE_SHEET } from "../../workbench/report/contents";
import { Details, formatStamp } from "../../workbench/report/details";
import { Sheet } from "../../workbench/report/sheet";
import { personName, type Source, status } from "../../workbench/report/source";
import { account } from "../../workbench/screens/start";

/** A longer description would push the contents off the first page, so it has a sheet of its own. */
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

function Signatures({ source: { approval, approvedEarlier: earlier } }: { source: Source }) {
  if (!approval) {
    return (
      <Notice tone="warning">
        <strong>Draft.</strong> This revision has not been approved in a review.
        {earlier && ` The last that was is revision ${earlier.revision}, “${earlier.version}”.`}
      </Notice>
    );
  }
  const rows = [
    { role: "Prepared by", ...approval.prepared },
    ...approval.checked.map((signature) => ({ role: "Checked by", ...signature })),
    { role: "Approved by", ...approval.approved },
  ];
  return (
    <table class="table signatures" aria-label="Signatures">
      <thead>
        <tr>
          <th>Signatures</th>
          <th>Name</th>
          <th>Account</th>
          <th>When</th>
        </tr>
      </thead>
      <tbody>
        {rows.map(({ role, name, username, signed_at: at }) => (
          <tr key={role + username}>
            <th scope="row">{role}</th>
            <td>
              <bdi>{name}</bdi>
            </td>
            <td>{username}</td>
            <td>{formatStamp(at)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function TitlePage({ source, parts }: { source: Source; parts: Part[] }) {
  const { model, revision, version, owners, savedAt, savedBy, approval } = source;
  const printer = account.value ? ` by ${personName(account.value)}` : "";
  const release = document.getElementById("app")?.dataset.release;
  return (
    <Sheet id={TITLE_SHEET} class="title-page">
      <header>
        {(model.logo || model.organisation) && (
          <p class="issuer row">
            {model.logo && <img src={model.logo} alt="Logo" />}
            <bdi>{model.organisation}</bdi>
          </p>
        )}
        <p class="report-kind">Risk analysis report</p>
        <h1 dir="auto" class={model.name.length > 80 ? "long" : undefined}>
          {model.name}
        </h1>
        {!isLongText(model.description) && <Description text={model.description} />}
      </header>
      <Details
        rows={[
          !!model.document_number && ["Document number", model.document_number],
          !!model.document_issue && ["Issue", model.document_issue],
          ["Revision", version ? `${revision}, “${version}”` : revision],
          // Owners can change after an approval, and the signatures say who prepared it.
          !approval && [owners.length > 1 ? "Authors" : "Author", owners.join(", ") || savedBy],
          ["Last changed", `${formatStamp(savedAt)} by ${savedBy}`],
          !!approval && ["SHA-256 of the model", <code key="hash">{approval.fingerprint}</code>],
          ["Printed", `${formatStamp(new Date())}${printer}, with Treefall ${release}`],
        ]}
      />
      <Signatures source={source} />
      {status.value && (
        <Notice tone="warning">
          <strong>This report is incomplete.</strong> {status.value.text}
        </Notice>
      )}
      <Contents parts={parts} />
    </Sheet>
  );
}
