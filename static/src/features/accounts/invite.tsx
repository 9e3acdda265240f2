import { api } from "../../api/client";
import type { Received } from "../../api/types";
import { Button } from "../../ui/button";
import { Form, Input, Submit } from "../../ui/form";
import { formatMoment } from "../../ui/moment";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { showSecret } from "./secret-dialog";

export function invite(onInvited: () => void): void {
  openDialog((close) => {
    const create = async (text: (name: string) => string) => {
      const body = { note: text("note"), admin: text("admin") !== "" };
      const { url, expires_at } = await api.post<Received<"NewInvitation">>("/invitations", body);
      close();
      onInvited();
      const advice = `Send this link to ${body.note.trim() || "the newcomer"}. It works once, until ${formatMoment(expires_at)}.`;
      showSecret({ title: "Invitation link", label: "Link", text: url, advice });
    };
    return (
      <Dialog title="Invite someone" onClose={close}>
        <Form onSubmit={create}>
          <Input
            label="Who is it for?"
            name="note"
            maxLength={200}
            hint="They choose their own username and password."
            autofocus
          />
          <label class="checkbox">
            <input type="checkbox" name="admin" />
            Make them an administrator
          </label>
          <div class="row">
            <span class="grow" />
            <Button onClick={close}>Cancel</Button>
            <Submit>Create link</Submit>
          </div>
        </Form>
      </Dialog>
    );
  });
}
