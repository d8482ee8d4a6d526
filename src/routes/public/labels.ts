/** The standard permissions whose names do not read well word for word. */
const LABELS: ReadonlyMap<string, string> = new Map([
  ["text-chat-private", "Private text chat"],
  ["text-chat-public", "Public text chat"],
  ["send-accept-friend-requests", "Friend requests"],
  ["in-game-purchases", "In-game purchases"],
  ["loot-boxes-paid-cosmetic-only", "Paid loot boxes, cosmetic only"],
  ["loot-boxes-paid-gameplay-impacting", "Paid loot boxes that affect play"],
  ["loot-boxes-kompu-gacha", "Kompu gacha loot boxes"],
  ["share-game-clips-screenshots", "Share clips and screenshots"],
  ["photo-video-sharing", "Photo and video sharing"],
]);

/** A permission's or a preference's name as a parent reads it. */
export function labelOf(name: string): string {
  const words = name.replace(/(?<=\w)[-_](?=\w)/g, " ").replace(/^ai /, "AI ");
  return LABELS.get(name) ?? words.replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

export function namesInWords(named: readonly { readonly name: string }[]): string {
  return new Intl.ListFormat("en-GB").format(named.map(({ name }) => name));
}

/** k-ID knows no child's name. */
export function childInWords(dateOfBirth: string, age: number): string {
  const format = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeZone: "UTC" });
  return `Age ${age}, born ${format.format(Date.parse(dateOfBirth))}`;
}

export function parentInWords(email: string | null): string {
  return email ?? "Approved without an email";
}
