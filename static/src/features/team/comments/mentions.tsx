import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Received } from "../../../api/types";
import { modelPath } from "../../../store/document";
import { Button } from "../../../ui/button";
import { fetchAll } from "../../../ui/listing";
import { toastError } from "../../../ui/overlays/toast";
import { account } from "../../../workbench/screens/start";

/** An @ straight after a letter is part of a mail address. */
export const BEGUN_MENTION = /(?<![\p{L}\p{N}_@])@([\p{L}\p{N}_.@+-]*)$/u;
const MOST_OFFERED = 5;

/** The members whose names fit what follows the @ at the end of a comment. */
export function Mentions({ begun, onPick }: { begun: string; onPick: (username: string) => void }) {
  const members = useSignal<Received<"Member">[] | null>(null);
  useEffect(() => {
    fetchAll<Received<"Member">>(`${modelPath}/members`).then((found) => {
      members.value = found.filter(({ username, disabled }) => !disabled && username !== account.value?.username);
    }, toastError);
  }, []);
  if (!members.value) return null;
  const wanted = begun.toLowerCase().replace(/\.$/, "");
  const fitting = members.value.filter(({ username, name }) => `${username} ${name}`.toLowerCase().includes(wanted));
  return (
    <div class="row wrap mentions">
      {fitting.slice(0, MOST_OFFERED).map(({ username, name }) => (
        <Button key={username} small onMouseDown={(event) => event.preventDefault()} onClick={() => onPick(username)}>
          <bdi>{name}</bdi> <span class="muted">@{username}</span>
        </Button>
      ))}
      {!fitting.length && <span class="field-note">No other member has that name, so nobody will be told.</span>}
    </div>
  );
}
