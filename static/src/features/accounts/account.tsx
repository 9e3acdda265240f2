import { useSignal } from "@preact/signals";
import { LogOut, Plus } from "lucide-preact";
import { useEffect } from "preact/hooks";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import { Button } from "../../ui/button";
import { Segmented } from "../../ui/fields";
import { askForName, Form, Input, Submit } from "../../ui/form";
import { ListingFooter, useListing } from "../../ui/listing";
import { Moment } from "../../ui/moment";
import { confirmDialog } from "../../ui/overlays/dialog";
import { toast, toastError } from "../../ui/overlays/toast";
import { setTheme, theme } from "../../ui/theme";
import { signOut } from "../../workbench/people/account-menu";
import { Frame, Heading, Section, Sheet } from "../../workbench/screens/frame";
import { account } from "../../workbench/screens/start";
import { chosenPassword, NewPassword } from "./new-password";
import { showSecret } from "./secret-dialog";
import { SingleSignOn } from "./single-sign-on";

type Token = Received<"Token">;

const THEMES = [
  { value: "light", label: "Light" },
  { value: "dark", label: "Dark" },
  { value: "system", label: "As the system" },
] as const;

function Profile() {
  const rename = async (text: (name: string) => string) => {
    account.value = await api.patch<Received<"Account">>("/me", { name: text("name") });
    toast("Your name is saved.");
  };
  return (
    <Section title="Profile" about="Others see this name beside your edits and comments.">
      <div class="card stack">
        <Form class="inline-form" onSubmit={rename}>
          <Input
            class="grow"
            label="Your name"
            name="name"
            defaultValue={account.value?.name}
            required
            maxLength={200}
          />
          <Button type="submit">Save name</Button>
        </Form>
        <div class="row">
          <span class="grow field-label">Theme in this browser</span>
          <Segmented label="Theme" value={theme.value} options={THEMES} onChange={setTheme} />
        </div>
      </div>
    </Section>
  );
}

function Password() {
  const hasPassword = useSignal<boolean | null>(null);
  useEffect(() => {
    api.get<Received<"Account">>("/me").then((me) => {
      hasPassword.value = me.has_password;
    }, toastError);
  }, []);
  if (hasPassword.value === null) return null;
  const change = async (text: (name: string) => string, form: HTMLFormElement) => {
    await api.put("/me/password", { current: text("current") || null, password: chosenPassword(text) });
    form.reset();
    hasPassword.value = true;
    toast("Your password is saved. Your other browsers are signed out.");
  };
  const about = hasPassword.value
    ? "Changing it signs you out of your other browsers."
    : "You have none yet. Set one to sign in from another browser, or after signing out.";
  return (
    <Section title="Password" about={about}>
      <div class="card">
        <Form onSubmit={change}>
          <input hidden readOnly autocomplete="username" defaultValue={account.value?.username} />
          {hasPassword.value && (
            <Input label="Current password" name="current" type="password" autocomplete="current-password" required />
          )}
          <div class="field-pair">
            <NewPassword label="New password" />
          </div>
          <div>
            <Submit>{hasPassword.value ? "Change password" : "Set password"}</Submit>
          </div>
        </Form>
      </div>
    </Section>
  );
}

function Tokens() {
  const tokens = useListing<Token>("/tokens");
  const create = () =>
    askForName({
      title: "New API token",
      action: "Create token",
      hint: "Say what will use it, so that you know which to revoke.",
      save: async (name) => {
        const { token } = await api.post<Received<"NewToken">>("/tokens", { name });
        const advice = "Whoever holds this token can do all that you can. Send it as “Authorization: Bearer TOKEN”.";
        showSecret({ title: "Your new token", label: "Token", text: token, advice });
        void tokens.load(0);
      },
    });
  const revoke = async ({ id, name }: Token) => {
    const message = `Scripts that use “${name}” stop working at once.`;
    if (await confirmDialog({ title: "Revoke this token?", message, action: "Revoke", danger: true })) {
      await tokens.after(api.delete(`/tokens/${id}`));
    }
  };
  const about = (
    <>
      A script signs in to the <a href="/api/docs">REST API</a> with one of these.
    </>
  );
  const actions = (
    <Button icon={Plus} onClick={create}>
      New token
    </Button>
  );
  return (
    <Section title="API tokens" about={about} actions={actions}>
      {tokens.page?.total === 0 && <p class="card muted">You have no tokens.</p>}
      {!!tokens.page?.total && (
        <Sheet columns={["Name", "Created", "Last used"]}>
          {tokens.page.items.map((token) => (
            <tr key={token.id}>
              <td class="truncate">
                <bdi>{token.name}</bdi>
              </td>
              <td class="muted">
                <Moment at={token.created_at} />
              </td>
              <td class="muted">{token.last_used_at ? <Moment at={token.last_used_at} /> : "never"}</td>
              <td>
                <Button small variant="danger" aria-label={`Revoke ${token.name}`} onClick={() => revoke(token)}>
                  Revoke
                </Button>
              </td>
            </tr>
          ))}
        </Sheet>
      )}
      <ListingFooter listing={tokens} />
    </Section>
  );
}

export function AccountScreen() {
  return (
    <Frame narrow>
      <div class="row">
        <Heading title="Account">
          Signed in as <bdi>{account.value?.username}</bdi>
          {account.value?.admin && ", an administrator"}.
        </Heading>
        <span class="grow" />
        <Button icon={LogOut} onClick={signOut}>
          Sign out
        </Button>
      </div>
      <Profile />
      <Password />
      <SingleSignOn />
      <Tokens />
    </Frame>
  );
}
