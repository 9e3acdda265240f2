import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import { Button } from "../../ui/button";
import { toastError } from "../../ui/overlays/toast";
import { Section } from "../../workbench/screens/frame";

const PATH = "/me/sign-on";

export function SingleSignOn() {
  const state = useSignal<Received<"SignOn"> | null>(null);
  const load = async () => {
    state.value = await api.get(PATH);
  };
  useEffect(() => void load().catch(toastError), []);
  if (!state.value?.name) return null;
  const { name, linked } = state.value;
  const link = async () => location.assign((await api.post<Received<"Departure">>(PATH)).url);
  const unlink = () => api.delete(PATH).then(load);
  return (
    <Section title="Single sign-on" about="Your password and tokens work either way.">
      <div class="card row">
        <span class="grow">
          {linked ? `You can sign in with ${name}.` : `Link this account, and you can sign in with ${name}.`}
        </span>
        <Button onClick={() => (linked ? unlink() : link()).catch(toastError)}>{linked ? "Unlink" : "Link"}</Button>
      </div>
    </Section>
  );
}
