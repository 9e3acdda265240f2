/** Blocks of cells as spreadsheets put them on the clipboard: tabs between cells, and quotes around awkward ones. */

const CELL = /(?:"((?:[^"]|"")*)"(?=\t|\r|\n|$)|([^\t\r\n]*))(\t|\r\n?|\n|$)/y;

export function parseBlock(text: string): string[][] {
  const rows: string[][] = [];
  let row: string[] = [];
  CELL.lastIndex = 0;
  while (CELL.lastIndex < text.length || row.length) {
    const [, quoted, plain = "", end] = CELL.exec(text) ?? [];
    row.push((quoted?.replaceAll('""', '"') ?? plain).replaceAll("\0", "").trim());
    if (end === "\t") continue;
    rows.push(row);
    row = [];
  }
  return rows;
}

/** A spreadsheet would run text that starts like a formula. */
const defused = (cell: string) => (/^[=+@-]/.test(cell) ? `'${cell}` : cell);
export const restored = (cell: string): string => cell.replace(/^'(?=[=+@-])/, "");

export function formatBlock(rows: string[][]): string {
  const quoted = (cell: string) => (/[\t\r\n"]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return rows.map((row) => row.map((cell) => quoted(defused(cell))).join("\t")).join("\n");
}
