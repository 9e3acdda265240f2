import { Printer } from "lucide-preact";
import { modelPath } from "../../store/document";
import { saved } from "../../store/sync";
import type { Action } from "../../workbench/actions/action";

export const REPORT_ACTION: Action = {
  id: "report",
  label: "Report to print or save as PDF",
  group: "Export",
  icon: Printer,
  run: async () => {
    await saved();
    // A browser refuses a new tab if the saving took long.
    if (!open(`${modelPath}/report`)) location.assign(`${modelPath}/report`);
  },
};
