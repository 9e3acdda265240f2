/** Trees typed or pasted as equations. The server reads them, so the syntax is that of the `.txt` format. */
import "./equations.css";
import { batch } from "@preact/signals";
import { useEffect, useRef, useState } from "preact/hooks";
import { api, messageOf, send } from "../../../api/client";
import type { Change } from "../../../model/changes";
import type { Draft } from "../../../model/draft";
import { deleteGate } from "../../../model/edits/fault-trees";
import { parentsOf } from "../../../model/graph";
import { preferMine } from "../../../model/merge";
import { doc, modelPath } from "../../../store/document";
import { edit } from "../../../store/edits";
import { saved } from "../../../store/sync";
import { openView } from "../../../store/view";
import { Button } from "../../../ui/button";
import { Notice } from "../../../ui/feedback";
import { firstFew, plural } from "../../../ui/format";
import { Dialog, openDialog } from "../../../ui/overlays/dialog";
import { toast, toastError } from "../../../ui/overlays/toast";
import { keyLabel } from "../../../workbench/actions/action";
import { pageTop } from "../../../workbench/navigation/fault-tree-page";
import { forgetFolds, setOpen } from "../../../workbench/navigation/folds";

interface Proposal {
  changes: Change[];
  warnings: string[];
  tops: string[];
}

const PAUSE_MILLISECONDS = 350;
const EXAMPLE = "G1 = A * B + C   # Gas leaks\nA = 0.05         # Valve open\nB = 1e-3\nC = 1e-5";
const SYNTAX = [
  ["+", "or"],
  ["*", "and"],
  ["-A", "not"],
  ["atleast(2, A, B, C)", "voting"],
  ["A = 0.01", "probability"],
  ["I = 2 /year", "frequency"],
  ['"Pump A"', "any name"],
  ["#", "description"],
];

async function propose(text: string, signal?: AbortSignal): Promise<Proposal> {
  await saved();
  return api.post<Proposal>(`${modelPath}/equations`, { text }, { signal });
}

function summary({ changes }: Proposal): string {
  const added = (collection: string) => changes.filter((it) => it.collection === collection && !it.before).length;
  const changed = changes
    .filter((it) => it.before && it.after && it.collection !== "trees")
    .map((it) => String(it.after?.name));
  if (!changes.length) return "The model is already like this.";
  const additions = ["gate", "event"].flatMap((noun) => (added(`${noun}s`) ? plural(added(`${noun}s`), noun) : []));
  return [additions.length && `Adds ${additions.join(" and ")}.`, changed.length && `Changes ${firstFew(changed)}.`]
    .filter(Boolean)
    .join(" ");
}

/** A blank tree on show was only a place to start, and gives way to the one that the equations make. */
function dropBlankTree(draft: Draft, { changes, tops }: Proposal): void {
  const [top, model] = [pageTop.value, draft.base];
  const gate = draft.get("gates", top);
  const used = parentsOf(model, top).length > 0 || JSON.stringify([changes, model.event_trees]).includes(`"${top}"`);
  if (tops.length && gate && !gate.inputs && !gate.description && !used) deleteGate(draft, top);
}

function apply(proposal: Proposal): void {
  batch(() => {
    edit("Equations", (draft) => {
      for (const change of proposal.changes) draft.replay(change, preferMine);
      dropBlankTree(draft, proposal);
    });
    const [top] = proposal.tops;
    const gates = proposal.changes.filter((change) => change.collection === "gates").map((change) => change.id);
    if (top) openView({ kind: "gate", id: top });
    else if (pageTop.value && gates.length < 30) setOpen(pageTop.value, gates, true);
    else if (pageTop.value) forgetFolds(pageTop.value);
  });
}

/** What was typed outlives the dialog, since Escape is easily pressed. */
let unapplied = "";

function EquationsDialog({ initial, close }: { initial: string; close: () => void }) {
  const [text, setText] = useState(initial);
  const [{ proposal, error }, setReading] = useState<{ proposal?: Proposal; error?: string }>({});
  useEffect(() => {
    const stop = new AbortController();
    const read = () =>
      propose(text, stop.signal).then(
        (answer) => setReading({ proposal: answer }),
        (fault) => stop.signal.aborted || setReading({ error: messageOf(fault) }),
      );
    const timer = setTimeout(text.trim() ? read : () => setReading({}), PAUSE_MILLISECONDS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [text]);

  const applying = useRef(false);
  const submit = async () => {
    // Each reading gives new elements new ids, so a second would add them all again.
    if (applying.current) return;
    applying.current = true;
    try {
      const final = await propose(text);
      apply(final);
      const unseen = final.warnings.filter((warning) => !proposal?.warnings.includes(warning));
      if (unseen.length) toast(firstFew(unseen, 3), { error: true });
      unapplied = "";
      close();
    } catch (fault) {
      setReading({ error: messageOf(fault) });
    }
    applying.current = false;
  };
  const loadModel = async () => {
    await saved();
    const file = await send("GET", `${modelPath}/export`, undefined, { query: { format: "equations" } });
    // The events follow a blank line. They are written as point values, which would replace their failure data.
    setText(`${(await file.text()).split("\n\n")[0]?.trimEnd()}\n`);
  };
  const footer = (
    <>
      <Button
        variant="ghost"
        disabled={!!text.trim() || !Object.keys(doc.value.gates).length}
        onClick={() => loadModel().catch(toastError)}
      >
        Start from this model's gates
      </Button>
      <span class="grow" />
      <Button onClick={close}>Cancel</Button>
      <Button variant="primary" title={keyLabel("Mod+Enter")} disabled={!text.trim()} onClick={submit}>
        Apply
      </Button>
    </>
  );
  return (
    <Dialog wide title="Equations" onClose={close} footer={footer}>
      <p class="muted">One gate or event a line. A name that is in the model means that same element.</p>
      <textarea
        class="input equations-text"
        aria-label="Equations"
        autofocus
        spellcheck={false}
        placeholder={EXAMPLE}
        value={text}
        onInput={(event) => {
          unapplied = event.currentTarget.value;
          setText(unapplied);
        }}
        onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && submit()}
      />
      <div class="equations-syntax">
        {SYNTAX.map(([code, meaning]) => (
          <span key={code}>
            <code>{code}</code> {meaning}
          </span>
        ))}
      </div>
      {error && <Notice tone="danger">{error}</Notice>}
      {proposal && <Notice tone="accent">{summary(proposal)}</Notice>}
      {proposal?.warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
    </Dialog>
  );
}

export const openEquations = (text = unapplied): void =>
  openDialog((close) => <EquationsDialog initial={text} close={close} />);
