/** What the header says when the network or the server is not as it should be. */
import { RefreshCw, TriangleAlert } from "lucide-preact";
import { closed } from "../../store/document";
import { engineFailure } from "../../store/live";
import { pollingBecause } from "../../store/stream";
import { oversized, reachable, settleOversized } from "../../store/sync";
import { Button } from "../../ui/button";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import "./connection.css";

const WHY_POLLING = {
  network: "Something between you and the server, such as a proxy, holds back live updates.",
  windows: "The browser has too few connections for live updates in this many windows.",
};

export function ConnectionNotes() {
  const polling = reachable.value && closed.value === null && pollingBecause.value;
  return (
    <>
      {engineFailure.value && (
        <span
          class="connection-note row badge tone-danger"
          title={`${engineFailure.value} You can edit, but there are no values. Tell whoever runs the server.`}
        >
          <TriangleAlert size={14} />
          Engine not loaded
        </span>
      )}
      {polling && (
        <span
          class="connection-note row badge"
          title={`${WHY_POLLING[polling]} This window asks for other people's edits instead. Saving is not affected.`}
        >
          <RefreshCw size={14} />
          Updates every 2 s
        </span>
      )}
    </>
  );
}

export function openOversized(): void {
  const edit = oversized.peek();
  if (!edit) return;
  const kilobytes = Math.ceil(new Blob([JSON.stringify(edit)]).size / 1024);
  openDialog((close) => {
    const settle = (choice: "retry" | "discard") => () => {
      close();
      settleOversized(choice);
    };
    const footer = (
      <>
        <Button onClick={settle("discard")}>Discard this edit</Button>
        <Button variant="primary" onClick={settle("retry")}>
          Try again
        </Button>
      </>
    );
    return (
      <Dialog title="An edit is too large for the network" onClose={close} footer={footer}>
        <p>
          A proxy between you and the server refused “{edit.label}”, which is {kilobytes.toLocaleString()} kB. Ask
          whoever runs the server to raise the proxy's limit on uploads.
        </p>
        <p>The edit is kept, and your later edits wait behind it.</p>
      </Dialog>
    );
  });
}
