/** Who can open a model: its members with their roles, and its read-only link. */
import "./share-dialog.css";
import { useSignal } from "@preact/signals";
import { Link, X } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { api, messageOf } from "../../api/client";
import type { Received } from "../../api/types";
import { Button, IconButton } from "../../ui/button";
import { CopyField } from "../../ui/copy-field";
import { Badge, Notice } from "../../ui/feedback";
import { Select } from "../../ui/fields";
import { fetchAll } from "../../ui/listing";
import { confirmDialog, Dialog, openDialog } from "../../ui/overlays/dialog";
import type { Account } from "../../workbench/people/account-menu";
import { type Person, PersonLine } from "../../workbench/people/people";
import { PersonPicker } from "../../workbench/people/person-picker";

type Member = Received<"Member">;
type Role = Member["role"];
type Attempt = (change: Promise<unknown>) => Promise<void>;

interface Shared {
  id: string;
  name: string;
}

const ROLES = [
  { value: "viewer", label: "Viewer" },
  { value: "editor", label: "Editor" },
  { value: "owner", label: "Owner" },
] as const;

const memberPath = (model: Shared, username: string) => `/models/${model.id}/members/${encodeURIComponent(username)}`;

/** Resolves to whether they went through with it. */
export async function leaveModel(model: Shared, you: Person): Promise<boolean> {
  const message = `You cannot open “${model.name}” again unless an owner shares it with you.`;
  if (!(await confirmDialog({ title: "Leave this model?", message, action: "Leave", danger: true }))) return false;
  await api.delete(memberPath(model, you.username));
  return true;
}

function AddMember({ members, add }: { members: Member[]; add: (username: string, role: Role) => void }) {
  const role = useSignal<Role>("editor");
  const setRole = (chosen: Role) => {
    role.value = chosen;
  };
  return (
    <div class="share-add">
      <PersonPicker label="Add people" except={members} onPick={({ username }) => add(username, role.value)} />
      <Select label="As" value={role.value} options={ROLES} onChange={setRole} />
    </div>
  );
}

function ReadOnlyLink({ model, attempt }: { model: Shared; attempt: Attempt }) {
  const path = `/models/${model.id}/link`;
  const url = useSignal<string | null | undefined>(undefined);
  const follow = (request: Promise<{ url: string | null } | undefined>) =>
    attempt(
      request.then((link) => {
        url.value = link?.url ?? null;
      }),
    );
  useEffect(() => void follow(api.get(path)), []);
  return (
    <section class="stack share-link">
      <div class="row">
        <div class="grow">
          <h3>Read-only link</h3>
          <p class="muted">Anyone who has it sees the model and its results, without an account.</p>
        </div>
        {url.value === null && (
          <Button icon={Link} onClick={() => follow(api.put(path))}>
            Create link
          </Button>
        )}
        {url.value && (
          <Button variant="danger" onClick={() => follow(api.delete(path))}>
            Revoke link
          </Button>
        )}
      </div>
      {url.value && <CopyField label="Read-only link" text={url.value} />}
    </section>
  );
}

function ShareDialog({ model, you, close }: { model: Shared; you: Account; close: () => void }) {
  const members = useSignal<Member[]>([]);
  const error = useSignal<string | null>(null);
  const attempt: Attempt = async (change) => {
    error.value = null;
    await change.catch((fault) => {
      error.value = messageOf(fault);
    });
  };
  const load = async () => {
    members.value = await fetchAll<Member>(`/models/${model.id}/members`);
  };
  // Reading the list again after a refusal puts a changed role back.
  const change = (request: Promise<unknown>) => attempt(request.finally(load));
  const grant = (username: string, role: Role) => change(api.put(memberPath(model, username), { role }));
  const leave = () => attempt(leaveModel(model, you).then((left) => left && location.assign("/")));
  useEffect(() => void attempt(load()), []);
  const owner = members.value.some(({ username, role }) => username === you.username && role === "owner");
  const lastOwner = owner && members.value.filter(({ role }) => role === "owner").length === 1;
  return (
    <Dialog title={`Share “${model.name}”`} class="share-dialog" onClose={close}>
      {owner && <AddMember members={members.value} add={grant} />}
      {error.value && <Notice tone="danger">{error.value}</Notice>}
      <ul class="share-members" aria-label="Members">
        {members.value.map((member) => {
          const { username, name, role } = member;
          const yours = username === you.username;
          const fixed = yours && lastOwner;
          const remove = yours ? leave : () => change(api.delete(memberPath(model, username)));
          return (
            <li key={username} class="row">
              <PersonLine person={member} you={yours} />
              {member.disabled && <Badge tone="warning">Disabled</Badge>}
              {owner && !fixed ? (
                <Select
                  label={`Role of ${name}`}
                  hideLabel
                  value={role}
                  options={ROLES}
                  onChange={(to) => grant(username, to)}
                />
              ) : (
                <span class="muted share-role">{ROLES.find(({ value }) => value === role)?.label}</span>
              )}
              <span class="share-remove">
                {(owner || yours) && !fixed && (
                  <IconButton icon={X} label={yours ? "Leave this model" : `Remove ${name}`} onClick={remove} />
                )}
              </span>
            </li>
          );
        })}
      </ul>
      <p class="muted">
        Viewers read, analyse and comment. Editors also change the model. Only owners share it.{" "}
        {owner && (you.admin ? <a href="/admin">Invite someone new</a> : "An administrator invites newcomers.")}
      </p>
      {owner && <ReadOnlyLink model={model} attempt={attempt} />}
    </Dialog>
  );
}

export function openShareDialog(model: Shared, you: Account, onClose?: () => void): void {
  openDialog((close) => (
    <ShareDialog
      model={model}
      you={you}
      close={() => {
        close();
        onClose?.();
      }}
    />
  ));
}
