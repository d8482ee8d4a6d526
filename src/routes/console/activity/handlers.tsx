import type { JSX } from "preact";
import { notFound } from "../../../lib/refusal.js";
import type { CallRecord } from "../../../runtime/journal.js";
import { isFinal } from "../../../schemas/challenge.js";
import { Alert, Badge, Columns } from "../../../ui/index.js";
import { type ConsoleCall, useCall } from "../call.js";
import { QuirkBadges } from "../components/badges.js";
import { Facts } from "../components/facts.js";
import { chosenFilter, type Filters, FilterTabs } from "../components/filter.js";
import { Link, ProductLink } from "../components/links.js";
import { Live } from "../components/live.js";
import { PagedTable } from "../components/paged-table.js";
import { Time } from "../components/time.js";
import { Guide } from "../guide/guide.js";
import { STEP_NAMES } from "../guide/plan.js";
import { newestEntriesFirst } from "../paging.js";
import { page } from "../render-view.js";
import type { View } from "../view.js";
import { Answer, Body, Caller, CallLink, subjectsOf, Warnings } from "./call-parts.js";
import { GuessTable } from "./guess-table.js";

const FILTERS: Filters<string> = { refused: "refused", warnings: "warnings", guesses: "guesses" };

function CallTable({ show }: { show: string | undefined }): JSX.Element {
  const call = useCall();
  const records = call.instance.journal.calls
    .all()
    .filter(({ status = 500 }) => show === undefined || status >= 400);
  const about = (record: CallRecord): JSX.Element | undefined => {
    if (record.cause) return <span class="muted">{record.cause}</span>;
    const [noun, link] = subjectsOf(call, record)[0] ?? [];
    return (
      link && (
        <span class="nowrap">
          <span class="muted">{noun}</span> {link}
        </span>
      )
    );
  };
  return (
    <PagedTable
      label="API calls"
      path="/"
      query={{ show }}
      slice={newestEntriesFirst(call, records)}
      empty="No calls here. They appear as they are made."
      columns={[
        { header: "Call", cell: (record) => <CallLink record={record} /> },
        { header: "Who", cell: (record) => <Caller record={record} /> },
        {
          header: "Answer",
          cell: (record) => (
            <span class="row">
              <Answer record={record} />
              {[...new Set(record.warnings.map(({ code }) => code))].map((code) => (
                <Badge tone="warning">{code}</Badge>
              ))}
              <QuirkBadges names={record.quirks} />
            </span>
          ),
        },
        { header: "About", cell: about },
        { header: "Time", nowrap: true, cell: ({ at }) => <Time at={at} /> },
      ]}
    />
  );
}

function WarningTable(): JSX.Element {
  const call = useCall();
  return (
    <PagedTable
      label="Portability warnings"
      path="/"
      query={{ show: "warnings" }}
      slice={newestEntriesFirst(call, call.instance.journal.warnings.all())}
      empty="No warnings. One appears when something works here that may not work against k-ID."
      columns={[
        {
          header: "From",
          nowrap: true,
          cell: ({ requestId, deliveryId }) =>
            requestId === undefined ? (
              <Link to={`/webhooks/${deliveryId}`}>Delivery {deliveryId}</Link>
            ) : (
              <Link to={`/calls/${requestId}`}>Call {requestId}</Link>
            ),
        },
        { header: "Warning", nowrap: true, cell: ({ code }) => <Badge tone="warning">{code}</Badge> },
        { header: "What to change", cell: ({ message }) => message },
        { header: "Product", cell: ({ productId }) => productId && <ProductLink id={productId} /> },
        { header: "Time", nowrap: true, cell: ({ at }) => <Time at={at} /> },
      ]}
    />
  );
}

function ActivityTable({ show }: { show: string | undefined }): JSX.Element {
  if (show === "warnings") return <WarningTable />;
  return show === "guesses" ? <GuessTable /> : <CallTable show={show} />;
}

/** Whoever pastes the guide's first curl line sees the guide give way to that call, and needs the way back. */
function GuideReminder(): JSX.Element | null {
  const { world, instance } = useCall();
  if (instance.journal.calls.lastId >= STEP_NAMES.length) return null;
  const [challenge] = world.store.challenges.list({ newestFirst: true, limit: 1 });
  if (!challenge?.initiatorId || isFinal(challenge.status)) return null;
  return (
    <Alert>
      A challenge is waiting for the parent.{" "}
      <Link to="/guide" query={{ challenge: challenge.id }}>
        Go on to its webhook pair
      </Link>
      .
    </Alert>
  );
}

function activityView(call: ConsoleCall): View {
  const show = chosenFilter(call, FILTERS);
  const isEmpty = show === undefined && call.instance.journal.calls.lastId === 0;
  return {
    title: "Activity",
    section: "Activity",
    lead: (
      <>
        Every call to <code>{call.request.baseUrl}/api/v1</code> or <code>/fapi/v1</code>, as it is made.
        Times are UTC, on the mock's clock.
      </>
    ),
    isLive: true,
    actions: <FilterTabs path="/" filters={FILTERS} />,
    content: (
      <Live id="activity">
        {isEmpty && (
          <p>
            <strong>No calls yet.</strong> These three make a first webhook pair. Click them here, or paste
            them into a terminal.
          </p>
        )}
        {!isEmpty && <GuideReminder />}
        {isEmpty ? <Guide /> : <ActivityTable show={show} />}
      </Live>
    ),
  };
}

function callView(call: ConsoleCall): View {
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

export const home = page(activityView);
export const goHome = page((call) => call.goTo("/"));
export const showCall = page(callView);
