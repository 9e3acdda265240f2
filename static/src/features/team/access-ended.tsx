/** What someone sees when they are removed, signed out, or the model is deleted under them. */
import { Download } from "lucide-preact";
import { ApiError, api } from "../../api/client";
import { closed, doc, role } from "../../store/document";
import { outbox } from "../../store/outbox";
import { Button } from "../../ui/button";
import { download } from "../../ui/download";
import { Notice } from "../../ui/feedback";
import { plural } from "../../ui/format";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { toast } from "../../ui/overlays/toast";
import { signInUrl } from "../../workbench/people/account-menu";
import { account } from "../../workbench/screens/start";

const ROLE_NEWS = {
  owner: "You are now an owner of this model.",
  editor: "You can now edit this model.",
  viewer: "You are now a viewer: you can read, analyse and comment, but not edit.",
  guest: "You are no longer a member, and see this model by its read-only link.",
};

const isSignedOut = (): Promise<boolean> =>
  api.get("/me").then(
    () => false,
    (error) => error instanceof ApiError && error.status === 401,
  );

function saveCopy(): void {
  const text = JSON.stringify({ format_version: 1, ...doc.value }, null, 2);
  download(new Blob([text], { type: "application/json" }), doc.value.name, "json");
}

async function explain(reason: string): Promise<void> {
  const signedOut = account.value !== null && (await isSignedOut());
  const mustSignIn = signedOut || !account.value;
  // A guest's refusal asks for a token or a session, which says nothing to someone who came by a link.
  const why = account.value ? `${reason} An owner can give it back to you.` : "Its read-only link no longer works.";
  const unsent = outbox.value.length;
  openDialog((close) => {
    const footer = (
      <>
        {unsent > 0 && (
          <Button icon={Download} onClick={saveCopy}>
            Download my copy
          </Button>
        )}
        <a class="button primary" href={mustSignIn ? signInUrl() + location.hash : "/"} autofocus>
          {mustSignIn ? "Sign in" : "Go to your models"}
        </a>
      </>
    );
    return (
      <Dialog
        title={signedOut ? "You have been signed out" : "This model is closed to you"}
        onClose={close}
        footer={footer}
      >
        <p>{signedOut ? "Sign in again to carry on." : why}</p>
        {unsent > 0 && (
          <Notice tone="warning">
            {plural(unsent, "edit")} of yours did not reach the server. This browser keeps{" "}
            {unsent === 1 ? "it" : "them"} until you can edit the model again.
          </Notice>
        )}
      </Dialog>
    );
  });
}

export function watchAccess(): void {
  let known = role.value;
  role.subscribe((now) => {
    if (now !== known) toast(ROLE_NEWS[now]);
    known = now;
  });
  closed.subscribe((reason) => reason !== null && void explain(reason));
}
