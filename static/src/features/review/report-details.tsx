/** What makes the report a controlled document. It is part of the model, so an approval covers it. */
import "./review.css";
import { useRef } from "preact/hooks";
import type { Settings } from "../../model/types";
import { doc, readOnly } from "../../store/document";
import { edit } from "../../store/edits";
import { Button } from "../../ui/button";
import { TextField } from "../../ui/fields";
import { toastError } from "../../ui/overlays/toast";

/** About two and a half times the size at which it is printed. */
const LOGO = { width: 560, height: 160 };
const MOST_LETTERS = 400_000;

const change = (fields: Partial<Settings>) => edit("Change the report’s details", (draft) => draft.patchModel(fields));

/** Drawn afresh, so that the model holds only pixels, whatever the file was. */
async function logoFrom(file: File): Promise<string> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  await image
    .decode()
    .catch(() => Promise.reject(new Error(`${file.name} is not a picture. Choose a PNG, JPEG or SVG file.`)))
    .finally(() => URL.revokeObjectURL(image.src));
  const fit = Math.min(LOGO.width / image.width, LOGO.height / image.height);
  const scale = file.type === "image/svg+xml" ? fit : Math.min(1, fit);
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [Math.ceil(image.width * scale), Math.ceil(image.height * scale)];
  const context = canvas.getContext("2d");
  context?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = canvas.toDataURL("image/png");
  if (!context || png.length <= MOST_LETTERS) return png;
  // JPEG would turn what is transparent black.
  context.globalCompositeOperation = "destination-over";
  context.fillStyle = "white";
  context.fillRect(0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/jpeg");
}

function Logo() {
  const input = useRef<HTMLInputElement>(null);
  const { logo } = doc.value;
  const read = ({ currentTarget: chooser }: { currentTarget: HTMLInputElement }) => {
    const [file] = chooser.files ?? [];
    if (file) logoFrom(file).then((picture) => change({ logo: picture }), toastError);
    chooser.value = "";
  };
  return (
    <div class="row">
      {logo && <img class="report-logo" src={logo} alt="The report’s logo" />}
      <input ref={input} hidden type="file" accept="image/*" aria-label="Logo" onChange={read} />
      <Button small disabled={readOnly.value} onClick={() => input.current?.click()}>
        {logo ? "Change the logo" : "Add a logo to the report"}
      </Button>
      {logo && (
        <Button small disabled={readOnly.value} onClick={() => change({ logo: null })}>
          Remove it
        </Button>
      )}
    </div>
  );
}

export function ReportDetails() {
  const field = (key: "document_number" | "document_issue" | "organisation", label: string) => (
    <TextField
      label={label}
      disabled={readOnly.value}
      value={doc.value[key] ?? ""}
      onCommit={(text) => change({ [key]: text.trim() })}
    />
  );
  return (
    <>
      <div class="field-pair">
        {field("document_number", "Document number")}
        {field("document_issue", "Issue")}
      </div>
      {field("organisation", "Organisation")}
      <Logo />
    </>
  );
}
