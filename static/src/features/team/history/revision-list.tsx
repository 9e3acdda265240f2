import { useSignal } from "@preact/signals";
import { BadgeCheck, Download, Ellipsis, GitCompareArrows, Printer, RotateCcw, Tag, X } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { api, apiUrl } from "../../../api/client";
import { modelPath, readOnly, revision } from "../../../store/document";
import { saved } from "../../../store/sync";
import { Button, classes } from "../../../ui/button";
import { Badge, EmptyState } from "../../../ui/feedback";
import { Segmented } from "../../../ui/fields";
import { askForName } from "../../../ui/form";
import { fetchAll, ListingFooter, useListing } from "../../../ui/listing";
import { Moment } from "../../../ui/moment";
import { confirmDialog } from "../../../ui/overlays/dialog";
import { MenuButton, type MenuItem } from "../../../ui/overlays/menu";
import { toast, toastError } from "../../../ui/overlays/toast";
import { isMember } from "../../../workbench/people/membership";
import { Avatar } from "../../../workbench/people/people";
import { InspectorSection } from "../../../workbench/views/inspector-section";
import { listed, named, type Revision, showRevision, span } from "./versions";

const PATH = `${modelPath}/revisions`;
const FILTERS = [
  { value: "all", label: "Every change" },
  { value: "named", label: "Named versions" },
] as const;

function nameVersion(number: number, name: string, onNamed?: () => unknown): void {
  askForName({
    title: `Name revision ${number}`,
    action: "Save name",
    hint: "Such as “Issued for review”.",
    name,
    save: (chosen) => api.put(`${PATH}/${number}/version`, { name: chosen }).then(onNamed),
  });
}

export const nameLatest = (onNamed?: () => unknown): Promise<void> =>
  saved().then(() => nameVersion(revision.value, "", onNamed), toastError);

async function restore({ revision: number, version }: Revision): Promise<void> {
  const title = version ? `Restore “${version}”?` : `Restore revision ${number}?`;
  const message =
    "The model goes back to this, for everyone. Later revisions stay in the history, and can be restored in turn.";
  if (!(await confirmDialog({ title, message, action: "Restore" }))) return;
  await saved();
  const made = await api.post<{ revision: number }>(`${PATH}/${number}/restore`);
  showRevision(made.revision);
  toast(`Revision ${number} is restored.`);
}

function Entry({ entry, reload }: { entry: Revision; reload: () => void }) {
  const { revision: number, author, created_at, label, summary, version, approved } = entry;
  const latest = number === revision.value;
  const nameable = !readOnly.value && !approved;
  const compare = () => {
    span.value = { before: number, after: revision.value };
  };
  const actions = (): MenuItem[] => [
    !latest && { label: "Compare with now", icon: GitCompareArrows, run: compare },
    nameable && {
      label: version ? "Rename this version" : "Name this version",
      icon: Tag,
      run: () => nameVersion(number, version ?? "", reload),
    },
    nameable &&
      !!version && {
        label: "Remove its name",
        icon: X,
        run: () => api.delete(`${PATH}/${number}/version`).then(reload, toastError),
      },
    { label: "Report", icon: Printer, run: () => void open(`${modelPath}/report?revision=${number}`) },
    {
      label: "Download",
      icon: Download,
      run: () => location.assign(apiUrl(`${modelPath}/export`, { format: "json", revision: number })),
    },
    "separator",
    !readOnly.value && !latest && { label: "Restore", icon: RotateCcw, run: () => restore(entry).catch(toastError) },
  ];
  const current = span.value?.after === number;
  return (
    <li class={classes("revision", current && "current", !current && span.value?.before === number && "baseline")}>
      <button type="button" aria-current={current} onClick={() => showRevision(number)}>
        {version && (
          <Badge tone={approved ? "success" : "accent"} title={approved ? "Approved" : undefined}>
            {approved ? <BadgeCheck size={11} aria-label="Approved" /> : <Tag size={11} />}
            <bdi class="truncate">{version}</bdi>
          </Badge>
        )}
        <span class="revision-summary" title={summary}>
          {summary}
        </span>
        {label && label !== summary && (
          <span class="field-note truncate" title={label}>
            {label}
          </span>
        )}
        <span class="row field-note">
          <Avatar small person={author} />
          <span class="truncate">
            <bdi>{author.name}</bdi> · <Moment at={created_at} />
          </span>
          <span class="number">#{number}</span>
        </span>
      </button>
      <MenuButton
        small
        variant="ghost"
        class="icon-only"
        icon={Ellipsis}
        aria-label={`Actions for revision ${number}`}
        items={actions}
      />
    </li>
  );
}

function Revisions() {
  const filter = useSignal<"all" | "named">("all");
  const revisions = useListing<Revision>(PATH, { named: filter.value === "named" }, 50);
  useEffect(() => {
    if (!revisions.page) return;
    listed.value = revisions.page.items;
    fetchAll<Revision>(PATH, { named: true }).then((found) => {
      named.value = found;
    }, toastError);
  }, [revisions.page]);
  useEffect(() => {
    // Further back than the first page, new revisions would push the rows about under the reader.
    if (!revisions.page?.offset) void revisions.load();
  }, [revision.value]);
  const reload = () => void revisions.load();
  const action = !readOnly.value && (
    <Button small icon={Tag} onClick={() => nameLatest(reload)}>
      Name the latest
    </Button>
  );
  const choose = (chosen: "all" | "named") => {
    filter.value = chosen;
  };
  return (
    <InspectorSection title="Revisions" action={action}>
      <Segmented label="Revisions to show" value={filter.value} options={FILTERS} onChange={choose} />
      {revisions.page?.total === 0 ? (
        <EmptyState icon={Tag} title="No named versions">
          Name a revision when it goes for review, and it is easy to find again.
        </EmptyState>
      ) : (
        <ol class="revisions" aria-label="Revisions">
          {revisions.page?.items.map((entry) => (
            <Entry key={entry.revision} entry={entry} reload={reload} />
          ))}
        </ol>
      )}
      <ListingFooter listing={revisions} />
    </InspectorSection>
  );
}

export const RevisionList = () => (isMember.value ? <Revisions /> : null);
