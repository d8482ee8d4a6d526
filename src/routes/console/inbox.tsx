import { notFound } from "../../lib/refusal.js";
import { CodeBlock } from "../../ui/index.js";
import type { ConsoleCall } from "./call.js";
import { Facts } from "./components/facts.js";
import { IdLink, Link, OutsideLink, ProductLink } from "./components/links.js";
import { Time } from "./components/time.js";
import { listView } from "./list-view.js";
import { page } from "./render-view.js";
import type { View } from "./view.js";

function inboxView(call: ConsoleCall): View {
  return listView(call, {
    section: "Inbox",
    lead: "The mail that k-ID would have sent. None of it leaves the mock.",
    empty: "No mail yet. /challenge/send-email puts one here.",
    label: "Mail",
    actions: <OutsideLink href={`${call.request.basePath}/family`}>Open the family page</OutsideLink>,
    rows: (window) => call.world.store.emails.list(window),
    positionOf: (row) => row.id,
    columns: [
      { header: "Subject", cell: ({ id, subject }) => <Link to={`/inbox/${id}`}>{subject}</Link> },
      { header: "To", cell: ({ to }) => to },
      { header: "Product", cell: ({ productId }) => <ProductLink id={productId} /> },
      {
        header: "Challenge",
        nowrap: true,
        cell: (row) => <IdLink list="/challenges" id={row.challengeId} />,
      },
      { header: "Time", nowrap: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
    ],
  });
}

function mailView(call: ConsoleCall): View {
  const email = call.world.store.emails.find(call.numberParam("id"));
  if (!email) throw notFound(`There is no mail ${call.param("id")}`);
  return {
    title: email.subject,
    section: "Inbox",
    content: (
      <>
        <Facts
          items={[
            ["To", email.to],
            ["Product", <ProductLink id={email.productId} />],
            ["Challenge", <IdLink list="/challenges" id={email.challengeId} />],
            ["Time", <Time at={email.createdAt} full />],
          ]}
        />
        {/* No scripts, forms or origin. Its links alone may leave it, for a new tab. */}
        <iframe
          class="mail-frame"
          title="The mail"
          sandbox="allow-popups allow-popups-to-escape-sandbox"
          srcdoc={`${email.html}<base target="_blank">`}
        />
        <details>
          <summary>Plain text</summary>
          <CodeBlock code={email.text} />
        </details>
      </>
    ),
  };
}

export const list = page(inboxView);
export const show = page(mailView);
