import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { LIMITS } from "../../src/lib/limits.js";
import { SetupError } from "../../src/lib/refusal.js";
import { readSeedFile } from "../../src/seed/file.js";
import { temporaryFolder } from "../support/cli.js";
import { startMock } from "../support/mock.js";
import { seedFile, seedOf } from "../support/seed-files.js";

const CLEAN = `organizations:
  - id: 1
    name: Café Müller 東京 🎮
    products:
      - id: 7
        name: Racer
        accountSystem: true
        automaticAgeAssurance: [NO, US-CA]
        jurisdictions:
          NO: { minimumAge: 13 }
`;
const CLEAN_JSON = JSON.stringify(parse(CLEAN), undefined, 2);
const EXPECTED = {
  wrapSessionGet: false,
  organizations: [
    {
      id: 1,
      name: "Café Müller 東京 🎮",
      targetHeaderOnReads: false,
      products: [
        {
          id: 7,
          name: "Racer",
          accountSystem: true,
          apiKeys: [],
          webhook: { legacyEvents: false },
          minimumAge: 0,
          permissions: [],
          notices: [],
          branding: {},
          preferences: [],
          bundledProductIds: [],
          dataLite: false,
          automaticAgeAssurance: ["NO", "US-CA"],
          ageConflictDetection: false,
          targetOrigins: [],
          jurisdictions: { NO: { minimumAge: 13 } },
        },
      ],
    },
  ],
};

/** CLEAN with more lines in its product, from line 11 on. */
const withLines = (...lines) => CLEAN + lines.map((line) => `        ${line}\n`).join("");
const productsOf = (content) => readSeedFile(seedFile(content)).organizations[0].products;

/** The message, from the line number on. */
function refusalOf(content, name = undefined) {
  const file = seedFile(content, name);
  try {
    readSeedFile(file);
  } catch (error) {
    expect(error).toBeInstanceOf(SetupError);
    return error.message.replaceAll(`${file}:`, "").replaceAll("organizations[0].products[0].", "");
  }
  throw new Error("The seed was accepted");
}

describe.each([
  ["seed.yaml", CLEAN],
  ["seed.json", CLEAN_JSON],
])("%s loads alike", (name, text) => {
  test.each([
    ["as it is", text],
    ["with a byte-order mark", `\uFEFF${text}`],
    ["in UTF-16 from PowerShell", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["in big-endian UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    ["in UTF-16 with no mark", Buffer.from(text, "utf16le")],
    ["in big-endian UTF-16 with no mark", Buffer.from(text, "utf16le").swap16()],
    ["with CRLF", text.replaceAll("\n", "\r\n")],
    ["with CR", text.replaceAll("\n", "\r")],
    ["with a Ctrl-Z at the end", `${text}\u001a`],
    ["with quoted numbers and booleans", text.replace(/: (\d+|true)/g, ': "$1"')],
    ["with lower-case jurisdictions", text.replace(/NO|US-CA/g, (code) => code.toLowerCase())],
    ["with tabs after colons and at line ends", text.replace(/: /g, ":\t").replace(/\n/g, "\t\n")],
  ])("%s", (_way, content) => {
    expect(readSeedFile(seedFile(content, name))).toEqual(EXPECTED);
  });
});

test.each([
  [
    "empty sections",
    withLines("apiKeys:", "webhook:", "notices: ~", "branding: { color: }", 'permissions: ""'),
  ],
  ["a YAML 1.1 directive, under which NO is false", `%YAML 1.1\n---\n${CLEAN}`],
  ["document markers", `---\n${CLEAN}---\n`],
  ["yes and off", withLines("dataLite: Off").replace("true", "yes")],
  ["a no-break space after a value", CLEAN.replace("Racer", "Racer\u00a0")],
  ["JSON indented with tabs", JSON.stringify(parse(CLEAN), undefined, "\t"), "seed.json"],
  [
    "JSON with comments and trailing commas",
    `// Ours\n${CLEAN_JSON.replace("13", "13, /* teens */")}`,
    "seed.JSON",
  ],
  [
    "JSON that names its schema",
    CLEAN_JSON.replace("{", '{"$schema": "https://kid.example/*/s.json",'),
    "seed.json",
  ],
])("a file with %s loads like a clean one", (_way, content, name) => {
  expect(readSeedFile(seedFile(content, name))).toEqual(EXPECTED);
});

test("an unquoted word keeps its spelling where text is wanted, and is a number where one is", () => {
  const [product] = productsOf(
    withLines(
      "apiKeys: [007, 1e3, { key: 0x1F, name: true }]",
      "webhook: { secret: 12345678901234567890.10 }",
      "permissions: [no]",
      "preferences:",
      "  - { name: hours, type: numerical, min: 5e-1, max: 010, default: 2 }",
      "  - { name: chat, type: selection, options: [on, off, 1.0], default: off }",
    ).replace("Racer", "2048"),
  );
  expect(product).toMatchObject({
    name: "2048",
    apiKeys: [{ key: "007" }, { key: "1e3" }, { key: "0x1F", name: "true" }],
    webhook: { secret: "12345678901234567890.10" },
    permissions: [{ name: "no" }],
    preferences: [
      { min: 0.5, max: 10, default: 2 },
      { options: ["on", "off", "1.0"], default: "off" },
    ],
  });
});

test.each([
  [
    "a block",
    ["    text: |", "      Write to us.", "      Contact:\u00a0a@b.example"],
    "Write to us.\nContact:\u00a0a@b.example\n",
  ],
  [
    "quotes",
    ['    text: "Write to us.', '      Contact:\u00a0a@b.example"'],
    "Write to us. Contact:\u00a0a@b.example",
  ],
  ["plain lines", ["    text:", "      Contact:\u00a0a@b.example"], "Contact:\u00a0a@b.example"],
  ["an indented block", ["    text: |", "      \u00a0Note: a", "      ```"], "\u00a0Note: a\n```\n"],
])(
  "a notice in %s keeps what looks like a pasting mistake, and is not blamed for another",
  (_way, lines, text) => {
    const content = withLines("notices:", "  - title: Help", ...lines);
    expect(productsOf(content)[0].notices).toEqual([{ title: "Help", text }]);
    expect(refusalOf(content.replace("id: 7", "id: x"))).toBe('5: id: must be a number, not the string "x"');
    expect(refusalOf(content.replace("    products", "\tproducts"))).toMatch(/^4: .* with a tab/);
  },
);

test("a comment beside or below an empty value is only a comment", () => {
  const content = withLines("branding:", "  color: # none yet", "webhook:", "  secret:", "  #url: later");
  expect(readSeedFile(seedFile(content))).toEqual(EXPECTED);
});

test("aliases and merge keys work, and a written key beats a merged one on either side", () => {
  const [first, second] = productsOf(`organizations:
  - id: 1
    name: Studio
    products:
      - &base { id: 1, name: &name Base, minimumAge: 8, permissions: [chat] }
      - { id: 2, <<: *base, minimumAge: 9, notices: [{ title: *name }] }
`);
  expect(second).toEqual({ ...first, id: 2, minimumAge: 9, notices: [{ title: "Base" }] });
});

test("any name and secret that a YAML or JSON writer saves is read back as it was", () => {
  const text = fc.oneof(fc.string({ minLength: 1 }), fc.string({ unit: "grapheme", minLength: 1 }));
  const property = fc.property(text, fc.constantFrom("yaml", "json"), (name, format) => {
    const seed = seedOf({ id: 1, name, webhook: { secret: name } });
    const file = seedFile(format === "yaml" ? stringify(seed) : seed, `seed.${format}`);
    expect(readSeedFile(file).organizations[0].products[0]).toMatchObject({
      name,
      webhook: { secret: name },
    });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  [
    "Windows-1252",
    Buffer.from(CLEAN.replace(" 東京 🎮", ""), "latin1"),
    /^3: this line is not UTF-8; it may be in a legacy/,
  ],
  ["UTF-32", Buffer.from("fffe00006f000000", "hex"), /^1: this is UTF-32/],
  [
    "half a UTF-16 character",
    Buffer.from(`\uFEFF${CLEAN}`, "utf16le").subarray(0, -1),
    /^10: .* half a character/,
  ],
  [
    "UTF-16 appended to UTF-8",
    Buffer.concat([Buffer.from(CLEAN), Buffer.from("a: 1", "utf16le")]),
    /^11: .* U\+0000/,
  ],
  ["a tab", CLEAN.replace("    products", "\tproducts"), /^4: this line is indented with a tab/],
  ["no-break indentation", CLEAN.replace("    products", "\u00a0 \u00a0 products"), /^4: .* no-break spaces/],
  [
    "a no-break space after a colon",
    CLEAN.replace(": Racer", ":\u00a0Racer"),
    /^6: a no-break space follows/,
  ],
  ["a code fence", `\`\`\`yaml\n${CLEAN}\`\`\`\n`, /^1: this line is a Markdown code fence/],
  [
    "a no-break space in a list of objects",
    withLines("permissions:", "  - name:\u00a0chat"),
    /^12: a no-break space follows/,
  ],
  ["a no-break space in the last line", withLines("dataLite:\u00a0true"), /^11: a no-break space follows/],
  ["a no-break space before a list", withLines("apiKeys:", "\u00a0\u00a0- key"), /^12: .* no-break spaces/],
  ["a code fence at the end", `${CLEAN}\`\`\`\n`, /^11: this line is a Markdown code fence/],
  ["curly quotes", withLines("webhook: { secret: “hush” }"), /^11: curly quotes/],
  ["an unquoted colour", withLines("branding:", "  color: #3355ff"), /^12: color: .* as a comment/],
  ["an unquoted secret", withLines("webhook:", "  secret: #1fan"), /^12: secret: .* as a comment/],
  ["a secret that reads as a tag", withLines("webhook:", "  secret: !hush"), /^12: .* as a tag/],
  [
    "a secret that reads as an alias",
    withLines("webhook:", "  secret: *hush"),
    /^12: the alias "\*hush" has no/,
  ],
  [
    "a colon in unquoted text",
    CLEAN.replace("Racer", "Racer: Turbo"),
    /^6: .* quote any text that holds ": "/,
  ],
  ["no space after a colon", CLEAN.replace(": Racer", ":Racer"), /^6: .* a missing space after it/],
  ["a template left unfilled", CLEAN.replace("Racer", "{{ name }}"), /^6: a key must be text/],
  ["a key twice", withLines("name: Again"), /^11: the key "name" appears twice$/],
  ["a merge of a word", withLines("<<: 5"), /^11: << takes an alias of an object/],
  ["two documents", `${CLEAN}---\n${CLEAN}`, /^11: a second YAML document/],
  ["only comments", "# Nothing yet\n", /^1: the file is empty/],
  ["JSON that is cut short", CLEAN_JSON.slice(0, 40), /^4: /],
  ["a __proto__ key", withLines("__proto__: { dataLite: true }"), /^11: __proto__: unknown key/],
  [
    "a place twice",
    withLines("  no: { minimumAge: 5 }"),
    /^11: jurisdictions.no: duplicate jurisdiction NO$/,
  ],
  ["an unknown place", withLines("  uk: {}"), /^11: jurisdictions.uk: invalid jurisdiction "UK"/],
  ["impossible ages", withLines("  be: { civilAge: 5 }"), /^11: jurisdictions.BE: the consent age \(13\)/],
  ["a missing name", CLEAN.replace("name: Racer", "name:"), /^6: name must be provided$/],
  [
    "a dangling id",
    withLines("bundledProductIds:", "  - 8"),
    /^12: bundledProductIds\[0\]: .* does not exist$/,
  ],
  ["a word for a list", withLines("apiKeys: 5"), /^11: apiKeys: must be a list, not/],
])("%s is refused with the line and the cause", (_case, content, message) => {
  expect(refusalOf(content)).toMatch(message);
});

test("every problem has its own line, in the file's order, with the nearest valid key", () => {
  const lines = ["minimumAge: old", "permissions:", "  - chat", "  - name: shop", "    esential: true"];
  expect(refusalOf(withLines(...lines))).toBe(
    `11: minimumAge: must be a number, not the string "old"
15: permissions[1].esential: unknown key; the nearest valid key is "essential"`,
  );
  expect(refusalOf(CLEAN_JSON.replace("accountSystem", "acountSystem"), "seed.json")).toBe(
    '10: acountSystem: unknown key; the nearest valid key is "accountSystem"',
  );
});

test("a folder is refused by name", () => {
  const folder = temporaryFolder();
  expect(() => readSeedFile(folder)).toThrow(`Cannot read the seed ${folder}: it is a folder.`);
});

describe("limits", () => {
  test("size", () => {
    const padded = (size) => Buffer.concat([Buffer.from(`${CLEAN}#`), Buffer.alloc(size, "x")], size);
    expect(readSeedFile(seedFile(padded(LIMITS.seedBytes)))).toEqual(EXPECTED);
    expect(refusalOf(padded(LIMITS.seedBytes + 1))).toMatch(/it is larger than 4 MiB\.$/);
  });

  test.each(["[", "{a: ", "- "])("nesting by %j", (opener) => {
    expect(refusalOf(opener.repeat(100_000))).toBe("1: the seed is nested more than 32 levels deep");
  });

  const list = (entry, length = 1_000) => `[${Array(length).fill(entry)}]`;
  test.each([
    ["one list", `a: ${list(1, 1_500_000)}`, "1: a list or object has more than 1000 entries"],
    ["one block", `\n${"- 1\n".repeat(700_000)}`, "2: a list or object has more than 1000 entries"],
    ["many lists", `a: ${list(list(1))}`, "1: the seed has more than 250000 entries in all"],
    ["empty lines", "\n".repeat(3_000_000), "1: the seed has more than 1000000 values, marks and line ends"],
  ])("megabytes of %s are refused before they are parsed", (_what, content, message) => {
    expect(refusalOf(content)).toBe(message);
  });

  test("a seed for a sandbox has the same bounds, and a large one is read only up to its first fault", async () => {
    const { control } = await startMock();
    const seedWith = (length) => ({
      organizations: Array(length).fill({ id: 1, name: "Studio", products: Array(1_000).fill({ id: 1 }) }),
    });
    await expect(control.sandboxes.create({ seed: seedWith(300) })).rejects.toThrow(
      "has more than 250000 entries in all",
    );
    await expect(control.sandboxes.create({ seed: seedWith(200) })).rejects.toThrow(
      /: organizations\[0\]\.products\[0\]\.name must be provided$/,
    );
  });

  test("the number of aliases", () => {
    const aliased = (count) =>
      withLines("targetOrigins: [&a x]", `notices: [${"{ title: *a },".repeat(count)}]`);
    expect(productsOf(aliased(LIMITS.yamlAliases))[0].notices).toHaveLength(LIMITS.yamlAliases);
    expect(refusalOf(aliased(LIMITS.yamlAliases + 1))).toBe("12: the seed has more than 1000 aliases");
  });

  test("aliases that multiply, or that hold themselves", () => {
    const levels = Array.from({ length: 12 }, (_, at) => `l${at + 1}: &l${at + 1} [${`*l${at},`.repeat(9)}]`);
    expect(refusalOf(["l0: &l0 [x]", ...levels].join("\n"))).toMatch(
      /^\d+: aliases expand the seed to more than 4 MiB$/,
    );
    expect(refusalOf("organizations: &all [*all]")).toMatch(/^1: the alias "\*all" has no complete anchor/);
  });
});

test("a damaged file either loads or gets a message with a line", () => {
  const damage = fc.tuple(
    fc.nat(CLEAN.length),
    fc.nat(5),
    fc.constantFrom(..."[]{}:,-?&*!|>#%@'\"\n\t <", ": ", "? ", "- "),
  );
  const property = fc.property(fc.array(damage, { minLength: 1, maxLength: 4 }), (damages) => {
    const text = damages.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), CLEAN);
    try {
      expect(readSeedFile(seedFile(text))).toHaveProperty("organizations");
    } catch (error) {
      expect(`${error.name} ${error.message}`).toMatch(/^SetupError .*seed\.yaml:\d+: /);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
