/** What stands on every page, in print and in Word. */
import { runningText } from "../../workbench/report/sheet";
import { type Source, status } from "../../workbench/report/source";

export interface Running {
  /** At the head, opposite the title of the part. */
  mark: string;
  draft: boolean;
  /** At the foot, opposite the page's number. */
  foot: string;
}

export function runningOf({ model, revision, approval }: Source): Running {
  const { name, document_number: number, document_issue: issue } = model;
  const control = [number && runningText(number), issue && `issue ${runningText(issue)}`].filter(
    (text): text is string => !!text,
  );
  return {
    mark: approval ? "Approved" : "Draft",
    draft: !approval,
    foot: runningText(name, [...control, `revision ${revision}`, ...(status.value ? ["incomplete"] : [])]),
  };
}
