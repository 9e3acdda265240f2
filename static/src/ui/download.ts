/** Hands a file to the browser to save. */
export function download(data: Blob, name: string, extension: string): void {
  const link = document.createElement("a");
  const stem = name.replace(/[\\/:*?"<>|\p{Cc}\s]+/gu, " ").trim();
  link.download = `${[...stem].slice(0, 80).join("") || "treefall"}.${extension}`;
  link.href = URL.createObjectURL(data);
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
