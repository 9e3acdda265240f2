/**
 * For printing, the report is copied into one box for each page, with its own head and foot.
 * Firefox prints nothing from the margin boxes of `@page`, and a page that is read alone must not mislead.
 */
import { type PageStart, pageStartsOf } from "../../workbench/report/page-breaks";
import type { Running } from "./running";

const COPY = "printed-";

function made(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** A part of a table would otherwise choose its own widths, and so its own heights. */
function noteColumnWidths(sheet: HTMLElement): void {
  for (const table of sheet.querySelectorAll("table")) {
    const fullest = [...table.rows].slice(0, 3).sort((a, b) => b.cells.length - a.cells.length)[0];
    const cells = [...(fullest?.cells ?? [])];
    if (cells.some(({ colSpan }) => colSpan > 1)) continue;
    table.dataset.widths = cells.map((cell) => cell.getBoundingClientRect().width).join(" ");
  }
}

function fixColumnWidths(page: HTMLElement): void {
  for (const table of page.querySelectorAll<HTMLElement>("table[data-widths]")) {
    const widths = table.dataset.widths?.split(" ").map(Number) ?? [];
    const columns = widths.map((width) => Object.assign(document.createElement("col"), { style: `width: ${width}px` }));
    table.prepend(made("colgroup", "", ...columns));
    table.style.cssText += `table-layout: fixed; width: ${widths.reduce((sum, width) => sum + width, 0)}px`;
  }
}

/** What lies between two page starts, inside copies of all that holds it. */
function copyBetween(sheet: HTMLElement, from?: PageStart, to?: PageStart): HTMLElement {
  const range = new Range();
  range.selectNodeContents(sheet);
  if (from) range.setStartBefore(from.block);
  if (to?.cut) range.setEndAfter(to.block);
  else if (to) range.setEndBefore(to.block);
  let copy: Node = range.cloneContents();
  for (
    let holder: Node | null = range.commonAncestorContainer;
    holder && sheet.contains(holder);
    holder = holder.parentNode
  ) {
    const shell = holder.cloneNode();
    shell.appendChild(copy);
    copy = shell;
  }
  const page = copy as HTMLElement;
  const head = from?.block.matches("tr") && !from.cut && from.block.closest("table")?.tHead;
  if (head) page.querySelector("table")?.prepend(head.cloneNode(true));
  // Only a sheet's first page keeps its id.
  if (from) page.removeAttribute("id");
  fixColumnWidths(page);
  return page;
}

const heightAt = ({ block, cut = 0 }: PageStart) => block.getBoundingClientRect().top + cut;

/** A block that is longer than a page is on each of its pages whole, and each shows its own part. */
function bodyOf(sheet: HTMLElement, from?: PageStart, to?: PageStart): HTMLElement {
  const copy = copyBetween(sheet, from, to);
  const shown = made("div", from?.cut || to?.cut ? "page-part" : "", copy);
  if (from?.cut) copy.style.marginTop = `${-from.cut}px`;
  if (to?.cut) {
    const head = from?.block.matches("tr") && !from.cut ? from.block.closest("table")?.tHead?.offsetHeight : 0;
    const top = from ? heightAt(from) : (sheet.firstElementChild?.getBoundingClientRect().top ?? 0);
    shown.style.height = `${heightAt(to) - top + (head ?? 0)}px`;
  }
  return made("div", "page-body", shown);
}

/** Links and clip paths must lead to the copies, since the originals are hidden. */
function renameIds(pages: HTMLElement): void {
  for (const element of pages.querySelectorAll("[id]")) element.id = COPY + element.id;
  for (const element of pages.querySelectorAll('[href^="#"], svg *')) {
    for (const attribute of element.attributes) {
      if (attribute.name === "href") attribute.value = attribute.value.replace(/^#/, `#${COPY}`);
      else if (attribute.value.startsWith("url(#")) attribute.value = attribute.value.replace("#", `#${COPY}`);
    }
  }
}

function copyIntoPages(report: HTMLElement, { mark, draft, foot }: Running): HTMLElement {
  const parts = [...report.querySelectorAll<HTMLElement>(":scope > .sheet")].flatMap((sheet) => {
    const starts = sheet.matches(".fixed") ? [] : pageStartsOf(sheet);
    noteColumnWidths(sheet);
    return [undefined, ...starts].map((from, at) => ({ sheet, body: bodyOf(sheet, from, starts[at]) }));
  });
  const pages = parts.map(({ sheet, body }, at) => {
    const head = [made("bdi", "grow", sheet.dataset.head ?? ""), made("span", draft ? "draft-mark" : "", mark)];
    const number = `Page ${at + 1} of ${parts.length}`;
    const frame = made(
      "div",
      "page-frame",
      made("div", "page-head row", ...head),
      body,
      made("div", "page-foot row", made("bdi", "grow", foot), made("span", "page-number", number)),
    );
    return made("div", sheet.matches(".sideways") ? "page sideways" : "page", frame);
  });
  const all = made("div", "report printed-pages", ...pages);
  all.dataset.theme = "light";
  renameIds(all);
  return all;
}

export function printAsPages(running: () => Running): void {
  const clear = () => document.querySelector(".printed-pages")?.remove();
  addEventListener("beforeprint", () => {
    clear();
    const report = document.querySelector<HTMLElement>("main.report");
    if (report) document.body.append(copyIntoPages(report, running()));
  });
  addEventListener("afterprint", clear);
}
