import { parseOrRefuse } from "../../../lib/parse.js";
import { clockChangeSchema } from "../../../schemas/control.js";
import { Badge, Columns, Panel, Submit } from "../../../ui/index.js";
import { timestampOf } from "../../../world/clock.js";
import type { PageHandler } from "../../pages.js";
import type { ConsoleCall } from "../call.js";
import { Live } from "../components/live.js";
import { Text } from "../forms/fields.js";
import { ActionButton, Form } from "../forms/form.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";

const DAY = 24 * 60 * 60;
const LEAPS = {
  "15 seconds": 15,
  "10 minutes": 600,
  "1 hour": 3_600,
  "15 days": 15 * DAY,
  "366 days": 366 * DAY,
};

function clockView({ world: { clock } }: ConsoleCall): View {
  const { frozen } = clock.state;
  return {
    title: "Clock",
    section: "Clock",
    lead: "Ages, the lives of codes and links, and webhook retries follow it. Signature timestamps stay on real time.",
    isLive: true,
    content: (
      <>
        <section class="panel row spread">
          <Live id="reading">
            <h2 class="clock-reading">{clock.iso().slice(0, 19).replace("T", " ")} UTC</h2>
          </Live>
          <Live id="running">
            <div class="buttons">
              <Badge tone={frozen ? "info" : "success"}>{frozen ? "frozen" : "running"}</Badge>
              <ActionButton action="/clock/freeze" fields={{ frozen: String(!frozen) }}>
                {frozen ? "Let it run" : "Freeze"}
              </ActionButton>
            </div>
          </Live>
        </section>
        <Columns>
          <Panel heading="Move it forward">
            <div class="buttons">
              {Object.entries(LEAPS).map(([words, advanceSeconds]) => (
                <ActionButton
                  action="/clock/advance"
                  fields={{ advanceSeconds }}
                  label={`Advance by ${words}`}
                >
                  {words}
                </ActionButton>
              ))}
            </div>
            <Form action="/clock/advance">
              <Text name="advanceSeconds" label="Seconds" />
              <Submit>Advance</Submit>
            </Form>
          </Panel>
          <Panel heading="Set it">
            <Form action="/clock/set" initial={{ now: timestampOf(clock.now()) }}>
              <Text name="now" label="Date or time" hint="ISO 8601: 2031-06-15, or a time with its zone." />
              <Submit>Set the clock</Submit>
            </Form>
          </Panel>
        </Columns>
      </>
    ),
  };
}

function move(field: keyof typeof clockChangeSchema.shape): PageHandler {
  return action(clockView, async (call) => {
    const schema = clockChangeSchema.extend({ [field]: clockChangeSchema.shape[field].unwrap() });
    await call.instance.moveClock(parseOrRefuse(schema, call.form.pick(field), { fromText: true }));
    return call.goTo("/clock", field === "frozen" ? undefined : "clock-set");
  });
}

export const show = page(clockView);
export const advance = move("advanceSeconds");
export const set = move("now");
export const freeze = move("frozen");
