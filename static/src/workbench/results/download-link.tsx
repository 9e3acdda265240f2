import { Download } from "lucide-preact";
import type { Count } from "../../api/types";
import { plural } from "../../ui/format";
import { confirmDialog } from "../../ui/overlays/dialog";

/** More than a worksheet holds. */
const MANY_ROWS = 1_048_575;

interface DownloadLinkProps {
  href: string;
  label: string;
  title: string;
  /** The user is asked first if there are very many. */
  rows?: Count;
}

export function DownloadLink({ href, label, title, rows = 0 }: DownloadLinkProps) {
  const ask = async (event: MouseEvent & { currentTarget: HTMLAnchorElement }) => {
    if (rows <= MANY_ROWS || !event.isTrusted) return;
    event.preventDefault();
    const link = event.currentTarget;
    const message = `This file will have ${plural(rows, "row")}, more than a spreadsheet can open. A filter or a cut-off would make it smaller.`;
    if (await confirmDialog({ title: "Download a very large file?", message, action: "Download" })) link.click();
  };
  return (
    <a class="button ghost small" href={href} title={title} download onClick={ask}>
      <Download size={15} />
      {label}
    </a>
  );
}
