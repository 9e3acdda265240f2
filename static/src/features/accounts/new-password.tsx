import { Input } from "../../ui/form";

export function NewPassword({ label, autofocus }: { label: string; autofocus?: boolean }) {
  const shared = { type: "password", autocomplete: "new-password", required: true, maxLength: 1000 } as const;
  return (
    <>
      <Input
        {...shared}
        label={label}
        name="password"
        minLength={10}
        hint="At least 10 characters."
        autofocus={autofocus}
      />
      <Input {...shared} label="Type it again" name="repeated" />
    </>
  );
}

/** The password typed into NewPassword. */
export function chosenPassword(text: (name: string) => string): string {
  if (text("password") !== text("repeated")) throw new Error("The two passwords differ. Type them again.");
  return text("password");
}
