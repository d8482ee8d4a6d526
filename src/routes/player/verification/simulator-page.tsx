import type { JSX } from "preact";
import type { VerificationRow } from "../../../db/tables.js";
import {
  earlierVerdict,
  needsEmail,
  openVerification,
  simulatorTermsOf,
} from "../../../flows/verification/simulator.js";
import { CPF_MINOR_AGE, TEST_CPFS } from "../../../rules/verification/cpf.js";
import { METHOD_TRAITS, traitsOf } from "../../../rules/verification/methods.js";
import {
  attemptsLeft,
  offeredMethods,
  outcomesOf,
  personaAges,
  type Setback,
  type SimulatorTerms,
} from "../../../rules/verification/simulator.js";
import type { VerificationMethod } from "../../../schemas/verification.js";
import { Alert, Badge, Button, Fieldset, type Page, Submit } from "../../../ui/index.js";
import type { Draft } from "../../public/draft.js";
import { AddressField, AgeField, BirthDateField, CpfField } from "../fields.js";
import type { BrowserEvent } from "../host-bridge.js";
import { renderStep, type Screen } from "../screen.js";

const PERSONA_LABELS = { adult: "Adult", teen: "Teen", child: "Child" } as const;

const SETBACKS: ReadonlyMap<Setback, { readonly label: string; readonly text: string }> = new Map([
  ["inconclusive", { label: "Inconclusive", text: "could not tell your age. That used an attempt." }],
  ["fraudulent", { label: "Fraudulent", text: "was flagged as fraud, and cannot be used again." }],
  ["error", { label: "Provider error", text: "failed at its provider. No attempt was used." }],
] as const);

interface SimulatorProps {
  screen: Screen;
  row: VerificationRow;
}

interface MethodProps extends SimulatorProps {
  method: VerificationMethod;
  terms: SimulatorTerms;
  draft: Draft | undefined;
}

export function requestedMethod({ call }: Screen, row: VerificationRow): VerificationMethod | undefined {
  return row.details.methods.find((method) => method === call.query("method"));
}

function attemptsText(count: number): string {
  return `${count} ${count === 1 ? "attempt" : "attempts"} left`;
}

function EarlierResult({ screen, row }: SimulatorProps): JSX.Element | null {
  const method = earlierVerdict(screen.call.world, row)?.finding.method;
  if (!method) return null;
  return (
    <form method="post" action={screen.href()} class="stack">
      <Alert title="You have been checked before">
        <bdi>{row.subjectEmail}</bdi> has a result from an earlier check ({traitsOf(method).label}).
      </Alert>
      <Submit name="outcome" value="earlier">
        Use the earlier result
      </Submit>
    </form>
  );
}

function MethodList({ screen, row: { details } }: SimulatorProps): JSX.Element {
  return (
    <ul class="methods" aria-label="Methods">
      {offeredMethods(details).map((method) => {
        const { label } = METHOD_TRAITS[method];
        const left = attemptsLeft(details, method);
        return (
          <li>
            {left > 0 ? (
              <a href={screen.href({ method })}>
                {label} {details.attempts.includes(method) && <Badge>{attemptsText(left)}</Badge>}
              </a>
            ) : (
              <span class="muted">
                {label} <Badge>{details.disabled.includes(method) ? "Disabled" : attemptsText(0)}</Badge>
              </span>
            )}
          </li>
        );
      })}
    </ul>
  );
}

function MethodForms({ screen, row, method, terms, draft }: MethodProps): JSX.Element {
  const outcomes = outcomesOf(method, terms);
  const action = screen.href({ method });

  return (
    <>
      {outcomes.includes("cpf") && (
        <>
          <form method="post" {...{ action }} class="field-and-button">
            <CpfField draft={draft} label="CPF number" />
            <Button name="outcome" value="cpf">
              Check
            </Button>
          </form>
          <p class="muted small">
            Of k-ID's test numbers, {TEST_CPFS.adult[0]} is an adult, {TEST_CPFS.minor[0]} is {CPF_MINOR_AGE}{" "}
            years old, and {TEST_CPFS.irregular[0]} gives no age.
          </p>
        </>
      )}
      <form method="post" {...{ action }} class="stack">
        {needsEmail(row, method) && <AddressField draft={draft} label="Your email address" />}
        <Fieldset legend="Simulate a person">
          <div class="presets">
            {[...personaAges(terms)]
              .filter(([persona]) => outcomes.includes(persona))
              .map(([persona, age]) => (
                <Button name="outcome" value={persona}>
                  {PERSONA_LABELS[persona]} {!METHOD_TRAITS[method].adultsOnly && <small>age {age}</small>}
                </Button>
              ))}
          </div>
        </Fieldset>
        <Fieldset legend="Simulate a failed attempt">
          <div class="presets">
            {[...SETBACKS]
              .filter(([setback]) => outcomes.includes(setback))
              .map(([setback, { label }]) => (
                <Button
                  variant="secondary"
                  small
                  name="outcome"
                  value={setback}
                  formnovalidate={setback === "error"}
                >
                  {label}
                </Button>
              ))}
          </div>
        </Fieldset>
      </form>
      {outcomes.includes("age") && (
        <form method="post" {...{ action }} class="field-and-button">
          <AgeField draft={draft} label="Custom age" />
          <Button variant="secondary" name="outcome" value="age">
            Use age
          </Button>
        </form>
      )}
      {outcomes.includes("date") && (
        <form method="post" {...{ action }} class="field-and-button">
          <BirthDateField today={terms.today} draft={draft} label="Custom date of birth" />
          <Button variant="secondary" name="outcome" value="date">
            Use date
          </Button>
        </form>
      )}
    </>
  );
}

function termsText(
  row: VerificationRow,
  terms: SimulatorTerms,
  method: VerificationMethod | undefined,
): string {
  const ages = `In ${row.jurisdiction}, the age of digital consent is ${terms.digitalConsentAge} and adulthood begins at ${terms.civilAge}.`;
  if (!method || METHOD_TRAITS[method].learns !== "estimate") return ages;
  return `An estimate passes from ${terms.passIfOver} and fails under ${terms.failIfUnder}. ${ages}`;
}

/** The list of methods, or the controls of the chosen one. The query says how the last attempt went. */
export function renderSimulator(
  screen: Screen,
  row: VerificationRow,
  events: readonly BrowserEvent[],
  draft?: Draft,
): Page {
  const methods = offeredMethods(row.details);
  const terms = simulatorTermsOf(screen.call.world, row);
  const requested = requestedMethod(screen, row);
  const method = (methods.length === 1 ? methods : [requested]).find(
    (each) => each && attemptsLeft(row.details, each) > 0,
  );
  const setback = [...SETBACKS].find(([name]) => name === screen.call.query("last"));
  const errors: BrowserEvent[] =
    requested && setback?.[0] === "error"
      ? [{ eventType: "Verification.Error", method: requested, status: "ERROR" }]
      : [];
  const goal = `Show that you are ${row.requiredAge} or older.`;
  return renderStep(screen, {
    watch: screen.watch(),
    events: [...events, ...errors],
    draft,
    heading: method ? METHOD_TRAITS[method].label : "Verify your age",
    lead: `${goal} ${method ? `You have ${attemptsText(attemptsLeft(row.details, method))}.` : "Choose a method."}`,
    content: (
      <>
        {requested && setback && (
          <Alert tone="warning">
            {METHOD_TRAITS[requested].label} {setback[1].text}
          </Alert>
        )}
        <EarlierResult {...{ screen, row }} />
        {method ? (
          <MethodForms {...{ screen, row, method, terms, draft }} />
        ) : (
          <MethodList {...{ screen, row }} />
        )}
        <p class="muted small">{termsText(row, terms, method)}</p>
        {method && methods.length > 1 && <a href={screen.href({ view: "methods" })}>Choose another method</a>}
        {row.challengeId !== null && (
          <form method="post" action={screen.href()}>
            <Button variant="secondary" small name="outcome" value="dismiss">
              Close without verifying
            </Button>
          </form>
        )}
      </>
    ),
  });
}

export function showSimulator(
  screen: Screen,
  row: VerificationRow,
  events: readonly BrowserEvent[] = [],
): Page {
  const { world } = screen.call;
  return renderSimulator(
    screen,
    world.transact(() => openVerification(world, row)),
    events,
  );
}
