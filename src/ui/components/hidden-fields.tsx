import type { JSX } from "preact";

export function HiddenFields({ fields }: { fields: Readonly<Record<string, string | number>> }): JSX.Element {
  return (
    <>
      {Object.entries(fields).map(([name, value]) => (
        <input type="hidden" name={name} value={value} />
      ))}
    </>
  );
}
