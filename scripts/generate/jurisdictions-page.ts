import { iso31661, iso31662 } from "iso-3166";
import { JURISDICTION_TABLE } from "../../src/rules/jurisdiction-table.js";
import { BRAZIL_THRESHOLDS, FALLBACK_AGES } from "../../src/rules/jurisdictions.js";
import { GENERATED_NOTE, paragraphs, table } from "./markdown.js";

const NAMES: ReadonlyMap<string, string> = new Map([
  ...iso31661.map(({ alpha2, name }) => [alpha2, name] as const),
  ...iso31662.map(({ code, name }) => [code, name] as const),
]);

function ageTable(): string {
  const rows = Object.entries(JURISDICTION_TABLE).sort(([first], [second]) => (first < second ? -1 : 1));
  return table(
    ["Code", "Place", "Consent age", "Source", "Civil age", "Source"],
    rows.map(([code, row]) => [
      `\`${code}\``,
      NAMES.get(code) ?? "",
      row.digitalConsentAge,
      row.consentSource,
      row.civilAge,
      row.civilSource,
    ]),
  );
}

function thresholdTable(): string {
  const rows = [...BRAZIL_THRESHOLDS].map(([name, age]) => ["`BR`", `\`${name}\``, age]);
  return table(["Code", "Permission", "Verified age"], rows);
}

export function jurisdictionsPage(): string {
  return `${paragraphs(
    GENERATED_NOTE,
    "# Jurisdictions",
    `**This is not k-ID's table and not legal advice.** k-ID's table is private, so the mock's ages come from public
law. A model compiled the rows and their citations, and they were only partly checked, against secondary sources.
Laws change, and many have exceptions that one number cannot hold.`,
    `k-ID may use other ages, so have your code read them from \`/age-gate/get-requirements\`. To match what k-ID gives
your product, override a row under \`jurisdictions\` in the [seed file](seed.md).`,
    "## Which row applies",
    `Every ISO 3166-1 alpha-2 and ISO 3166-2 code is accepted, as are \`XK\` for Kosovo and \`PS-WBK\` for the West Bank.
Others, such as \`UK\`, \`USA\` and \`US-ZZ\`, are refused. For each age, the first of these applies:`,
    `1. The product's override for the code, then for its country.
2. The row below for the code, then for its country. So \`US-CA\` follows \`US\`.
3. The fallback: a consent age of **${FALLBACK_AGES.digitalConsentAge}** and a civil age of **${FALLBACK_AGES.civilAge}**. These are the GDPR's default and the commonest age of majority.`,
    `A player below the consent age (\`digitalConsentAge\`) is a \`DIGITAL_MINOR\` and needs a parent's consent. From there
to the civil age (\`civilAge\`) they are a \`DIGITAL_YOUTH\`, and then a \`LEGAL_ADULT\`.`,
    "## Ages",
    ageTable(),
    "## Permissions that need a verified age",
    "These come from k-ID's docs. The permission stays off until a verified age meets its `verifiedAgeThreshold`.",
    "A product can raise these, or set a threshold on any other permission. Only its override for `BR` can lower one.",
    thresholdTable(),
  )}\n`;
}
