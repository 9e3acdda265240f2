import { Button } from "../../ui/button";
import { CopyField } from "../../ui/copy-field";
import { Dialog, openDialog } from "../../ui/overlays/dialog";

/** Shows a token or a one-time link. The server keeps only its hash, so this is the only sight of it. */
export function showSecret(secret: { title: string; label: string; text: string; advice: string }): void {
  openDialog((close) => (
    <Dialog title={secret.title} onClose={close} footer={<Button onClick={close}>Done</Button>}>
      <p>{secret.advice}</p>
      <CopyField label={secret.label} text={secret.text} autofocus />
      <p class="muted">Copy it now: it is not shown again.</p>
    </Dialog>
  ));
}
