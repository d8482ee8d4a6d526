import type { ComponentChildren, JSX } from "preact";
import { isAgeAssurance } from "../../../rules/challenge-types.js";
import { isFinal } from "../../../schemas/challenge.js";
import { Alert, Badge, Button, CodeBlock, HiddenFields, Submit } from "../../../ui/index.js";
import { Body } from "../activity/call-parts.js";
import { useCall } from "../call.js";
import { CopyButton } from "../components/copyable.js";
import { IdLink, Link } from "../components/links.js";
import { productOptions, Select, Text } from "../forms/fields.js";
import { Form, FormContext } from "../forms/form.js";
import { FormValues } from "../forms/form-values.js";
import { type ApiAnswer, curlOf } from "./api-request.js";
import {
  CHALLENGE_PLACEHOLDER,
  candidates,
  type Plan,
  planOf,
  requestsOf,
  STEP_NAMES,
  type StepName,
} from "./plan.js";

/** A step's call that did not lead on to the next. */
export interface Setback extends ApiAnswer {
  readonly step: StepName;
}

interface Wording {
  readonly heading: string;
  readonly button: string;
  readonly text: ComponentChildren;
  readonly done?: ComponentChildren;
}

function wordingOf({ account, game, challenge }: Plan): Record<StepName, Wording> {
  return {
    check: {
      heading: "Check a child's age",
      button: "Check the age",
      text: (
        <>
          <strong>{account.name}</strong> is an Account System Product. With its own key and one header, it
          acts for <strong>{game.name}</strong>. The child is too young to consent, so the answer is a
          challenge.
        </>
      ),
      done: challenge && (
        <span>
          Challenge <IdLink list="/challenges" id={challenge.id} />
        </span>
      ),
    },
    mail: {
      heading: "Mail the parent",
      button: "Send the mail",
      text: "The mail names only the game. It goes to the mock's inbox, and its link opens the consent page.",
      done: challenge?.details.emailedTo && <Link to="/inbox">Read it in the inbox</Link>,
    },
    approve: {
      heading: "Approve, and see the pair",
      button: "Approve",
      text: "k-ID's test method stands in for the parent. The result goes to both products, as a pair of webhooks.",
      done: challenge && isFinal(challenge.status) && (
        <Link to={`/challenges/${challenge.id}`}>See the pair</Link>
      ),
    },
  };
}

function nextStepOf({ challenge }: Plan): StepName | undefined {
  if (!challenge) return "check";
  if (isFinal(challenge.status)) return undefined;
  return challenge.details.emailedTo || isAgeAssurance(challenge.type) ? "approve" : "mail";
}

function fieldsOf({ account, game, jurisdiction, age }: Plan): Record<string, string | number> {
  return { account: account.id, game: game.id, jurisdiction, age };
}

function Choice({ plan, isOpen }: { plan: Plan; isOpen: boolean }): JSX.Element {
  const call = useCall();
  const { accounts, games } = candidates(call.world);
  return (
    <details id="guide-choice" open={isOpen}>
      <summary>Other products, or another child</summary>
      <form action={call.href("/guide")} class="panel stack">
        <FormContext.Provider value={{ id: "guide", values: FormValues.of(fieldsOf(plan)), problems: [] }}>
          <div class="fields">
            <Select name="account" label="Account System Product" options={productOptions(accounts)} />
            <Select name="game" label="Acts for" options={productOptions(games)} />
            <Text name="jurisdiction" label="Jurisdiction" />
            <Text name="age" label="Age" />
          </div>
        </FormContext.Provider>
        <Button variant="secondary">Use these</Button>
      </form>
    </details>
  );
}

function SetbackNote({ setback: { status, text } }: { setback: Setback }): JSX.Element {
  return (
    <>
      <Alert tone={status === 200 ? "warning" : "error"}>
        {status === 200
          ? "This age gets no challenge here, so no webhook follows. Try another age below."
          : "The call failed. Its answer says why."}
      </Alert>
      <Body label={status === undefined ? "Answer" : `Answer: ${status}`} text={text || undefined} />
    </>
  );
}

/** Three real API calls that end in a webhook pair. */
export function Guide({ setback }: { setback?: Setback | undefined }): JSX.Element {
  const call = useCall();
  const plan = planOf(call);
  if (!plan) {
    return (
      <Alert title="A pair needs two products of one organization">
        One must be an Account System Product with a test key, and the other a product that it can act for.
        Set them up under <Link to="/products">Products</Link>.
      </Alert>
    );
  }
  const [wording, requests, next] = [wordingOf(plan), requestsOf(plan), nextStepOf(plan)];
  return (
    <>
      <ol class="guide stack">
        {STEP_NAMES.map((step) => {
          const { heading, text, button, done } = wording[step];
          const curl = curlOf(call.request.baseUrl, requests[step]);
          return (
            <li class="panel" aria-current={step === next ? "step" : undefined}>
              <div class="stack">
                <h2>{heading}</h2>
                <p class="muted">{text}</p>
                {done ? (
                  <p class="row">
                    <Badge tone="success">Done</Badge> {done}
                  </p>
                ) : (
                  <Form action={`/guide/${step}`}>
                    <HiddenFields
                      fields={plan.challenge ? { challenge: plan.challenge.id } : fieldsOf(plan)}
                    />
                    <Submit
                      variant={step === next ? "primary" : "secondary"}
                      disabled={step !== next}
                      autofocus={step === next && step !== "check"}
                    >
                      {button}
                    </Submit>
                  </Form>
                )}
              </div>
              <div class="stack">
                <div class="curl">
                  <CodeBlock label={`POST ${requests[step].path}`} code={curl} />
                  <CopyButton text={curl} what={`the curl line for ${requests[step].path}`} />
                </div>
                {step !== "check" && !plan.challenge && (
                  <p class="muted small">
                    Replace <code>{CHALLENGE_PLACEHOLDER}</code> with the <code>challengeId</code> of the
                    first answer.
                  </p>
                )}
                {setback?.step === step && <SetbackNote setback={setback} />}
              </div>
            </li>
          );
        })}
      </ol>
      <Choice plan={plan} isOpen={setback?.step === "check"} />
    </>
  );
}
