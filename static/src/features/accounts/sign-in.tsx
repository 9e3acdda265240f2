/** The ways in: a password or single sign-on, an invitation, and a password reset. */
import type { ComponentChildren } from "preact";
import { api } from "../../api/client";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/feedback";
import { Form, Input, Submit } from "../../ui/form";
import { Brand } from "../../workbench/screens/frame";
import { account, start } from "../../workbench/screens/start";
import { chosenPassword, NewPassword } from "./new-password";

function SignInFrame({
  title,
  help,
  children,
}: {
  title: string;
  help?: ComponentChildren;
  children: ComponentChildren;
}) {
  return (
    <main class="sign-in">
      <Brand />
      <div class="sign-in-card">
        <h1>{title}</h1>
        {children}
      </div>
      {help && <p class="sign-in-help muted">{help}</p>}
    </main>
  );
}

async function enter(path: string, body: unknown): Promise<void> {
  await api.post(path, body);
  // The browser carries the address's fragment through the redirect to this page; the server never sees it.
  location.replace((start.next ?? "/") + location.hash);
}

const signOn = () => location.assign(`/sign-on?${new URLSearchParams({ next: (start.next ?? "/") + location.hash })}`);

const USERNAME = { label: "Username", name: "username", autocomplete: "username", autocapitalize: "none" } as const;

export function SignInScreen() {
  const help = (
    <>
      No account, or no password? Ask your administrator for a link. On your own computer, start <code>treefall</code>{" "}
      and open the link that it prints.
    </>
  );
  return (
    <SignInFrame title="Sign in" help={help}>
      {start.provider && (
        <>
          <Button variant="primary" onClick={signOn}>
            Sign in with {start.provider}
          </Button>
          <p class="muted">Or with a password:</p>
        </>
      )}
      <Form onSubmit={(text) => enter("/session", { username: text("username"), password: text("password") })}>
        <Input {...USERNAME} required autofocus />
        <Input label="Password" name="password" type="password" autocomplete="current-password" required />
        <Submit>Sign in</Submit>
      </Form>
    </SignInFrame>
  );
}

export function InvitationScreen() {
  const accept = async (text: (name: string) => string) =>
    enter("/invitations/accept", {
      key: start.key,
      name: text("name"),
      username: text("username"),
      password: chosenPassword(text),
    });
  return (
    <SignInFrame title="Join your team">
      <p class="muted">You have been invited to draw and analyse fault trees, event trees and bow-ties together.</p>
      {account.value && (
        <Notice tone="warning">
          You are signed in as <bdi>{account.value.name}</bdi>. This link makes a new account, and works only once.
        </Notice>
      )}
      <Form onSubmit={accept}>
        <Input label="Your name" name="name" autocomplete="name" maxLength={200} required autofocus />
        <Input {...USERNAME} maxLength={64} required hint="You sign in with this. No spaces." />
        <NewPassword label="Password" />
        <Submit>Create account</Submit>
      </Form>
    </SignInFrame>
  );
}

export function ResetScreen() {
  const accept = async (text: (name: string) => string) =>
    enter("/password-resets/accept", { key: start.key, password: chosenPassword(text) });
  return (
    <SignInFrame title="Choose a password">
      <Form onSubmit={accept}>
        <Input {...USERNAME} value={start.username} readOnly />
        <NewPassword label="New password" autofocus />
        <Submit>Save and sign in</Submit>
      </Form>
    </SignInFrame>
  );
}
