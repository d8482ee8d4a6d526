import type { JSX } from "preact";
import { ageCollectionMethodSchema } from "../../../schemas/api/age-gate.js";
import type {
  ListedMethod,
  MethodLists,
  Preference,
  Product,
  PublishableKey,
  Seed,
} from "../../../schemas/seed.js";
import { verificationMethodSchema } from "../../../schemas/verification.js";
import { Columns, Panel, paramValue } from "../../../ui/index.js";
import { useCall } from "../call.js";
import { Checks, Lines, type Option, optionsOf, productOptions, Select, Text } from "../forms/fields.js";
import { useForm } from "../forms/form.js";
import {
  check,
  field,
  group,
  lines,
  list,
  optional,
  record,
  type Setting,
  select,
  text,
  trimmed,
  words,
  yesOrNo,
} from "../forms/settings.js";

/** The form field of every setting in a seed. A new setting needs a line here, and nothing else in the console. */

export const SEED_SETTINGS = group<Omit<Seed, "organizations" | "players">>({
  wrapSessionGet: check(
    "Wrap the answer of /session/get",
    "As { session, status }, which some of k-ID's examples show.",
  ),
  autoJurisdiction: trimmed(
    "Jurisdiction of the browser API's callers",
    "What auto stands for. Empty: US-CA. Enter none, and it cannot be resolved.",
  ),
});

function WebhookUrlHint(): string {
  return useCall().world.settings.webhookUrl === undefined
    ? "Empty: events are captured, and not sent."
    : "Empty: the one given by --webhook-url.";
}

export const WEBHOOK = group<Product["webhook"]>({
  url: trimmed("Webhook URL", <WebhookUrlHint />),
  liveUrl: trimmed("URL for live mode", "For events of live mode. Empty: the same as above."),
  secret: text("Webhook secret", "Signs each delivery. Empty: no signature."),
  legacyEvents: check("Also send the deprecated AgeAssurance.Result"),
});

const PREFERENCE = group<Preference>({
  name: text("Preference"),
  type: select("Type", optionsOf(["numerical", "selection"], "Choose")),
  question: text("Question"),
  min: text("Least"),
  max: text("Most"),
  options: lines("Options, one a line"),
  default: text("Default"),
});

/** The form hides the fields of the other type, so they do not count. */
const readPreference: Setting<Preference>["read"] = (...source) => {
  const { min, max, options = [], ...shared } = PREFERENCE.read(...source);
  return shared.type === "selection"
    ? { ...shared, options, default: shared.default?.toString() }
    : { ...shared, min, max };
};

const PERMISSION_AGES = {
  minimumAge: text("Prohibited under"),
  thresholdAge: text("Guardian manages under"),
  defaultOffUnder: text("Off by default under"),
  verifiedAgeThreshold: text("Needs a verified age of"),
};

const methodList = (label: string): Setting<readonly ListedMethod[]> =>
  field(
    (at) => <Lines {...at} label={label} />,
    (methods) => methods.map(({ name, fallback }) => (fallback ? `${name} fallback` : name)).join("\n"),
    (typed) =>
      typed.match(/\S.*/g)?.map((line) => {
        const name = line.trim().replace(/\s+fallback$/, "");
        return name === line.trim() ? name : { name, fallback: true };
      }),
  );

const VERIFICATION_METHODS = optional(
  group<MethodLists>({
    ageAssurance: methodList("Methods for age assurance"),
    ageAppeal: methodList("Methods for an age appeal"),
    trustedAdult: methodList("Methods for a trusted adult"),
  }),
);

const JURISDICTION = group<Product["jurisdictions"][string]>({
  minimumAge: text("Minimum age there"),
  digitalConsentAge: text("Consent age"),
  civilAge: text("Civil age"),
  shouldDisplay: yesOrNo("Show the gate"),
  ageAssuranceRequired: yesOrNo("Require assurance"),
  bannedPermissions: lines("Banned permissions, one a line"),
  ageCollectionMethods: words(
    "Age collection methods",
    `Of ${ageCollectionMethodSchema.options.join(", ")}.`,
    "\n",
  ),
  verificationMethods: VERIFICATION_METHODS,
  permissions: record(
    "permission override",
    { name: "name", label: "Permission there" },
    group(PERMISSION_AGES),
  ),
});

const PUBLISHABLE_KEYS = list<PublishableKey>(
  "key",
  group({
    key: trimmed("Publishable key", "Starts with kgp_test_ or kgp_live_."),
    origins: words("Origins", "Empty: pages on loopback."),
    appIds: words("App ids", "Empty: any app."),
  }),
);

/** No rows mean no setting, so that saving a product without keys changes nothing. */
const readPublishableKeys: (typeof PUBLISHABLE_KEYS)["read"] = (form, name, before) =>
  form.rows(name).length > 0 ? PUBLISHABLE_KEYS.read(form, name, before) : undefined;

function useCompanions(): Option[] {
  const { values } = useForm();
  const named = new Set([values.text("essentialProductId"), ...values.all("bundledProductIds")]);
  const { world, request } = useCall();
  const ownId = paramValue(request, "id");
  // Those that are named stay listed when the organization changes, so that they can be taken off.
  return productOptions(
    world.catalog.products.filter(
      ({ id, organizationId }) =>
        `${id}` !== ownId && (`${organizationId}` === values.text("organizationId") || named.has(`${id}`)),
    ),
  );
}

const BUNDLED_PRODUCTS: Setting<readonly number[]> = {
  Field: (at) => {
    const options = useCompanions();
    const hint =
      options.length > 0
        ? "Offered with this one; a parent may drop them."
        : "The organization has no other.";
    return <Checks {...at} label="Bundled products" hint={hint} options={options} />;
  },
  show: (ids) => ids,
  // The form lists them in the catalog's order, which must not reorder those that were bundled already.
  read: (form, name, before = []) => {
    const chosen = new Set(form.all(name));
    return [...new Set([...before.map(String).filter((id) => chosen.has(id)), ...chosen])];
  },
};

function ListPanel(props: { heading: string; lead: string; children: JSX.Element }): JSX.Element {
  return (
    <Panel heading={props.heading}>
      <p class="muted">{props.lead}</p>
      {props.children}
    </Panel>
  );
}

/** Keys have a panel of their own, on the product's page. */
export const PRODUCT = group<Omit<Product, "apiKeys">>(
  {
    name: text("Name"),
    id: {
      ...field(
        (at) =>
          !paramValue(useCall().request, "id") && (
            <Text {...at} label="Id" hint="Empty: the next free one." />
          ),
      ),
      read: (form, name, before) => before ?? (form.text(name) || undefined),
    },
    organizationId: field((at) => (
      <Select
        {...at}
        label="Organization"
        options={productOptions(useCall().world.catalog.seed.organizations)}
      />
    )),
    minimumAge: text("Minimum age"),
    branding: group({ color: trimmed("Colour", "Such as #3355ff.") }),
    accountSystem: check(
      "Account System Product",
      "Its keys may act for the organization's other products, through Kid-Target-Product-Id.",
    ),
    permissions: list(
      "permission",
      group({
        name: text("Permission"),
        ...PERMISSION_AGES,
        essential: check("Essential"),
      }),
    ),
    publishableKeys: { ...PUBLISHABLE_KEYS, read: readPublishableKeys },
    webhook: WEBHOOK,
    essentialProductId: field((at) => (
      <Select
        {...at}
        label="Essential product"
        hint="A parent must approve it with this one."
        options={[...optionsOf([], "None"), ...useCompanions()]}
      />
    )),
    bundledProductIds: BUNDLED_PRODUCTS,
    notices: list(
      "notice",
      group({ title: text("Title"), text: field((at) => <Lines {...at} label="Text" />) }),
    ),
    preferences: list("preference", { ...PREFERENCE, read: readPreference }),
    automaticAgeAssurance: words(
      "Automatic age assurance in",
      "Jurisdictions where a claimed age must be proved, such as GB AU.",
    ),
    targetOrigins: words("Target origins", "Who may frame its pages, one a line. Empty: anyone.", "\n"),
    ageConflictDetection: check(
      "Age conflict detection",
      "Refuse a claimed age that a platform signal contradicts.",
    ),
    dataLite: check("Data-lite", "Reported as childLiteAccessEnabled on challenges."),
    verificationMethods: VERIFICATION_METHODS,
    jurisdictions: record(
      "jurisdiction",
      { name: "code", label: "ISO code", tidy: (code) => code.trim().toUpperCase() },
      JURISDICTION,
    ),
  },
  // A field that is given no place of its own joins "Age gate and pages".
  ({
    name,
    id,
    organizationId,
    minimumAge,
    branding,
    accountSystem,
    permissions,
    publishableKeys,
    webhook,
    essentialProductId,
    bundledProductIds,
    notices,
    preferences,
    verificationMethods,
    jurisdictions,
    ...others
  }) => (
    <>
      <Panel heading="Product">
        <div class="fields">{[name, id, organizationId, minimumAge, branding]}</div>
        {accountSystem}
      </Panel>
      <ListPanel
        heading="Permissions"
        lead="A parent cannot withhold an essential one. Every age is optional."
      >
        {permissions}
      </ListPanel>
      <ListPanel heading="Publishable keys" lead="For k-ID's SDKs, which call the browser API.">
        {publishableKeys}
      </ListPanel>
      <Columns>
        <Panel heading="Webhook">{webhook}</Panel>
        <Panel heading="Approved together">{[essentialProductId, bundledProductIds]}</Panel>
      </Columns>
      <ListPanel heading="Notices" lead="What the consent page tells the parent about the child's data.">
        {notices}
      </ListPanel>
      <ListPanel
        heading="Preferences"
        lead="Questions for the parent. The answers become the session's allowances."
      >
        {preferences}
      </ListPanel>
      <Panel heading="Age gate and pages">
        <Columns>{Object.values(others)}</Columns>
      </Panel>
      <ListPanel
        heading="Verification methods"
        lead={`One a line, in order. Write "fallback" after one that is offered only once another gave no age. Empty: the usual ones. There are ${verificationMethodSchema.options.join(", ")}.`}
      >
        <div class="fields">{verificationMethods}</div>
      </ListPanel>
      <ListPanel
        heading="Jurisdiction overrides"
        lead="Where this product differs from a jurisdiction's usual rules."
      >
        {jurisdictions}
      </ListPanel>
    </>
  ),
);
