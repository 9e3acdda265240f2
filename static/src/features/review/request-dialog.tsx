import { useSignal } from "@preact/signals";
import { api } from "../../api/client";
import type { Received } from "../../api/types";
import type { Model } from "../../model/types";
import { doc, modelPath, revision } from "../../store/document";
import { saved } from "../../store/sync";
import { openView } from "../../store/view";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/feedback";
import { Checkbox, Select } from "../../ui/fields";
import { Form, Input, Submit } from "../../ui/form";
import { fetchAll } from "../../ui/listing";
import { Dialog, openDialog } from "../../ui/overlays/dialog";
import { toastError } from "../../ui/overlays/toast";
import { basicAnalyses, covers } from "../../workbench/report/basic-analyses";
import type { AnalysisSummary } from "../../workbench/results/types";
import { account } from "../../workbench/screens/start";
import { type Review, requestReview, reviews } from "./reviews";

type Member = Received<"Member">;

/** If more analyses than this are missing, none is started for the user, since they could take hours. */
const MOST_STARTED = 20;

/** So that the reviewers have results before them, and the approved report has some to print. */
async function startMissingAnalyses(review: Review, model: Model): Promise<void> {
  const stored = await fetchAll<AnalysisSummary>(`${modelPath}/analyses`, { status: "done" });
  const present = stored.filter(({ id }) => review.results.includes(id));
  const missing = basicAnalyses(model).filter((options) => !present.some((analysis) => covers(analysis, options)));
  for (const options of missing.length <= MOST_STARTED ? missing : []) {
    await api.post(`${modelPath}/analyses`, { ...options, revision: review.revision });
  }
}

interface RequestProps {
  members: Member[];
  number: number;
  model: Model;
  close: () => void;
}

function RequestDialog({ members, number, model, close }: RequestProps) {
  const asBefore = (reviews.peek()?.[0]?.reviewers ?? []).map(({ username }) => username);
  const chosen = useSignal(asBefore.filter((username) => members.some((member) => member.username === username)));
  const nameOf = (username: string) => members.find((member) => member.username === username)?.name ?? username;
  const choose = (username: string, on: boolean) => {
    chosen.value = [...chosen.value.filter((other) => other !== username), ...(on ? [username] : [])];
  };
  const send = async (text: (name: string) => string) => {
    if (!chosen.value.length) throw new Error("Tick at least one reviewer.");
    const request = { revision: number, reviewers: chosen.value, name: text("name"), message: text("message") };
    const review = await requestReview(request);
    await startMissingAnalyses(review, model).catch(toastError);
    close();
    openView({ kind: "reviews", id: review.id });
  };
  return (
    <Dialog title={`Ask for a review of revision ${number}`} onClose={close}>
      <Form onSubmit={send}>
        <fieldset class="reviewer-choice">
          <legend class="field-label">Reviewers. All of them must approve</legend>
          {members.map(({ username, name }) => (
            <Checkbox
              key={username}
              label={name.toLowerCase() === username ? name : `${name} (${username})`}
              checked={chosen.value.includes(username)}
              onChange={(on) => choose(username, on)}
            />
          ))}
          {!members.length && (
            <Notice>Nobody reviews their own request. Share the model with a colleague first.</Notice>
          )}
        </fieldset>
        {chosen.value.length > 1 && (
          <Select
            label="Signs the report as approver"
            hint="The others sign as checkers."
            value={chosen.value.at(-1) ?? ""}
            options={chosen.value.toSorted().map((value) => ({ value, label: nameOf(value) }))}
            onChange={(username) => choose(username, true)}
          />
        )}
        <Input label="Name of this version" name="name" maxLength={200} hint="Such as “Issue A”. Approval fixes it." />
        <Input label="Message" name="message" maxLength={2000} placeholder="What to look at" />
        <div class="row">
          <span class="grow" />
          <Button onClick={close}>Cancel</Button>
          <Submit>Send request</Submit>
        </div>
      </Form>
    </Dialog>
  );
}

async function open(): Promise<void> {
  const [all] = await Promise.all([fetchAll<Member>(`${modelPath}/members`), saved()]);
  const members = all.filter(({ username, disabled }) => !disabled && username !== account.value?.username);
  const asked = { members, number: revision.value, model: doc.value };
  openDialog((close) => <RequestDialog {...asked} close={close} />);
}

export const askForReview = (): Promise<void> => open().catch(toastError);
