/** An administrator gives a disabled user's models a new owner. */
import { useSignal } from "@preact/signals";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import { Button } from "../../ui/button";
import { Form, Submit } from "../../ui/form";
import { plural } from "../../ui/format";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { toast } from "../../ui/overlays/toast";
import type { Person } from "../../workbench/people/people";
import { PersonPicker } from "../../workbench/people/person-picker";

const pathOf = ({ username }: Person) => `/users/${encodeURIComponent(username)}/hand-over`;

function HandOverDialog({ former, count, close }: { former: Person; count: number; close: () => void }) {
  const heir = useSignal<Person | null>(null);
  const send = async () => {
    if (!heir.value) throw new Error("Choose the new owner from the list.");
    const { username, name } = heir.value;
    const { models } = await api.post<Received<"Stranded">>(pathOf(former), { to: username });
    close();
    toast(`${plural(models, "model")} handed over to ${name}.`);
  };
  return (
    <Dialog title="Hand over models" onClose={close}>
      <Form onSubmit={send}>
        <p>
          <bdi>{former.name}</bdi> has {plural(count, "model")} with no owner who can sign in. The history of each will
          show that you handed it over, and to whom.
        </p>
        <PersonPicker label="New owner" value={heir.value?.name} autofocus onPick={(person) => (heir.value = person)} />
        <div class="row">
          <span class="grow" />
          <Button onClick={close}>Cancel</Button>
          <Submit>Hand over</Submit>
        </div>
      </Form>
    </Dialog>
  );
}

export async function handOver(former: Person): Promise<void> {
  const { models } = await api.get<Received<"Stranded">>(pathOf(former));
  if (models) openDialog((close) => <HandOverDialog former={former} count={models} close={close} />);
  else toast(`${former.name} has no model that lacks an owner.`);
}
