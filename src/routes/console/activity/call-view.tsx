import { notFound } from "../../../lib/refusal.js";
import { Columns } from "../../../ui/index.js";
import type { ConsoleCall } from "../call.js";
import { Facts } from "../components/facts.js";
import { QuirkBadges } from "../components/quirk-badges.js";
import { Time } from "../components/time.js";
import type { View } from "../view.js";
import { Answer, Body, Caller, Warnings } from "./call-parts.js";
import { subjectsOf } from "./subjects.js";

export function callView(call: ConsoleCall): View {
  const id = call.numberParam("id");
  const record = call.instance.journal.calls.all().find((each) => each.id === id);
  if (!record)
    throw notFound(`The journal has no call ${id}. It keeps the newest calls, until a reset or restart.`);
  const { method, path, query, body, response, at } = record;
  return {
    title: `Call ${id}`,
    section: "Activity",
    lead: <code>{`${method} ${path}${query ? `?${query}` : ""}`}</code>,
    content: (
      <>
        <Facts
          items={[
            ["Who", <Caller record={record} />],
            ["Answer", <Answer record={record} />],
            ["Cause", record.cause],
            ["Quirks", record.quirks && <QuirkBadges names={record.quirks} />],
            ...subjectsOf(call, record),
            ["Time", <Time at={at} full />],
          ]}
        />
        <Warnings record={record} />
        <div class="panel">
          <Columns>
            <Body label="Request" text={body} />
            <Body label="Answer" text={response} />
          </Columns>
        </div>
      </>
    ),
  };
}
