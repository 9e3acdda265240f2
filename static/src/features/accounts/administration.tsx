import { Ban, FolderOutput, KeyRound, Shield, ShieldOff, UserCheck, UserPlus } from "lucide-preact";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import { Button } from "../../ui/button";
import { Badge } from "../../ui/feedback";
import { type Listing, ListingFooter, useListing } from "../../ui/listing";
import { formatMoment, Moment } from "../../ui/moment";
import { confirmDialog } from "../../ui/overlays/dialog";
import type { MenuItem } from "../../ui/overlays/menu";
import { toastError } from "../../ui/overlays/toast";
import { type Activity, ActivityTable } from "../../workbench/people/activity-table";
import { PersonLine } from "../../workbench/people/people";
import { Frame, Heading, RowMenu, Section, Sheet } from "../../workbench/screens/frame";
import { account } from "../../workbench/screens/start";
import { handOver } from "./hand-over";
import { invite } from "./invite";
import { showSecret } from "./secret-dialog";

type User = Received<"Account">;
type Invitation = Received<"Invitation">;

function userActions(user: User, users: Listing<User>): MenuItem[] {
  const path = `/users/${encodeURIComponent(user.username)}`;
  const yourself = user.username === account.value?.username;
  const update = (change: Partial<User>) => users.after(api.patch(path, change));
  const reset = async () => {
    const { url, expires_at } = await api.post<Received<"PasswordReset">>(`${path}/password-reset`);
    const advice = `With this link ${user.name} chooses a new password. It works once, until ${formatMoment(expires_at)}.`;
    showSecret({ title: "Password reset link", label: "Link", text: url, advice });
  };
  const disable = async () => {
    const message = `${user.name} is signed out at once, and their tokens stop working. Their models, edits and comments stay. You can then hand over the models that only they own.`;
    if (await confirmDialog({ title: "Disable this account?", message, action: "Disable", danger: true })) {
      await update({ disabled: true });
    }
  };
  const stepDown = async () => {
    const message = "Only another administrator can give you this page back.";
    if (await confirmDialog({ title: "Stop being an administrator?", message, action: "Step down", danger: true })) {
      await api.patch(path, { admin: false }).then(() => location.assign("/"), toastError);
    }
  };
  if (user.disabled) {
    return [
      { label: "Enable", icon: UserCheck, run: () => update({ disabled: false }) },
      { label: "Hand over models", icon: FolderOutput, run: () => handOver(user).catch(toastError) },
    ];
  }
  return [
    { label: "Reset password", icon: KeyRound, run: () => reset().catch(toastError) },
    user.admin
      ? { label: "Make an ordinary user", icon: ShieldOff, run: yourself ? stepDown : () => update({ admin: false }) }
      : { label: "Make an administrator", icon: Shield, run: () => update({ admin: true }) },
    "separator",
    !yourself && { label: "Disable", icon: Ban, danger: true, run: disable },
  ];
}

function Users() {
  const users = useListing<User>("/users");
  return (
    <Section title="Users">
      <Sheet columns={["Name", "Role", "Status"]}>
        {users.page?.items.map((user) => (
          <tr key={user.username}>
            <td>
              <PersonLine person={user} you={user.username === account.value?.username} />
            </td>
            <td class="muted">{user.admin ? "Administrator" : "User"}</td>
            <td>
              {user.disabled ? (
                <Badge tone="warning">Disabled</Badge>
              ) : (
                <span class="muted">{user.has_password ? "Active" : "No password yet"}</span>
              )}
            </td>
            <td>
              <RowMenu of={user.username} items={() => userActions(user, users)} />
            </td>
          </tr>
        ))}
      </Sheet>
      <ListingFooter listing={users} />
    </Section>
  );
}

function Invitations({ invitations }: { invitations: Listing<Invitation> }) {
  return (
    <Section title="Open invitations">
      {invitations.page?.total === 0 && <p class="card muted">Nobody is waiting to join.</p>}
      {!!invitations.page?.total && (
        <Sheet columns={["For", "Role", "Expires"]}>
          {invitations.page.items.map(({ id, note, admin, expires_at }) => (
            <tr key={id}>
              <td class="truncate">
                <bdi>{note || "Whoever has the link"}</bdi>
              </td>
              <td class="muted">{admin ? "Administrator" : "User"}</td>
              <td class="muted">
                <Moment at={expires_at} />
              </td>
              <td>
                <Button small onClick={() => invitations.after(api.delete(`/invitations/${id}`))}>
                  Withdraw
                </Button>
              </td>
            </tr>
          ))}
        </Sheet>
      )}
      <ListingFooter listing={invitations} />
    </Section>
  );
}

export function AdministrationScreen() {
  const invitations = useListing<Invitation>("/invitations");
  const activity = useListing<Activity>("/activity", {}, 20);
  const refresh = <Button onClick={() => activity.load(0)}>Refresh</Button>;
  return (
    <Frame narrow>
      <div class="row">
        <Heading title="People">Who can sign in here. Each model's owners choose who sees it.</Heading>
        <span class="grow" />
        <Button variant="primary" icon={UserPlus} onClick={() => invite(() => invitations.load(0))}>
          Invite someone
        </Button>
      </div>
      <Users />
      <Invitations invitations={invitations} />
      <Section
        title="Activity"
        about="Password resets, hand-overs, changes to accounts, and models deleted for good."
        actions={refresh}
      >
        <ActivityTable listing={activity} />
      </Section>
    </Frame>
  );
}
