import type { JSX } from "preact";
import type { DeliveryRow, StoredAttempt } from "../../../db/tables.js";
import { Badge, CodeBlock } from "../../../ui/index.js";
import { requestOf } from "../../../webhooks/outbox.js";
import { useCall } from "../call.js";
import { QuirkBadges, StatusBadge } from "../components/badges.js";
import { Link, ProductLink } from "../components/links.js";
import { Time } from "../components/time.js";
import { ActionButton } from "../forms/form.js";
import { dataOf, differingFields } from "./events.js";

function Attempt(props: {
  id: string;
  number: number;
  attempt: StoredAttempt;
  isLast: boolean;
}): JSX.Element {
  const { at, status, error, responseBody, durationMs, headers } = props.attempt;
  const headerLines = Object.entries(headers).map(([name, value]) => `${name}: ${value}`);
  return (
    <li>
      <details id={props.id} open={props.isLast}>
        <summary>
          <strong>Attempt {props.number}</strong>{" "}
          <Badge tone={error === undefined ? "success" : "error"}>{status ?? "no answer"}</Badge>{" "}
          <span class="muted">
            at <Time at={at} />, in {durationMs} ms
          </span>
        </summary>
        <div class="stack">
          <CodeBlock code={headerLines.join("\n") || "No headers: nothing was sent."} />
          {responseBody && <CodeBlock label="The receiver's answer" code={responseBody} />}
        </div>
      </details>
      {error && <p>{error}</p>}
    </li>
  );
}

function roleOf(row: DeliveryRow): string {
  const data = dataOf(row);
  if ("onBehalfOfProductId" in data) return "To the Account System Product,";
  return "initiatedByProductId" in data ? "To the target," : "To product";
}

/** A later product with the same id is not the recipient, and gets no link. */
export function Recipient({ row: { productId, lastEndpoint } }: { row: DeliveryRow }): JSX.Element {
  return lastEndpoint ? (
    <span class="muted">Deleted product {productId}</span>
  ) : (
    <ProductLink id={productId} />
  );
}

export function Half({ row, twin }: { row: DeliveryRow; twin: DeliveryRow | undefined }): JSX.Element {
  const { world, origin } = useCall();
  const { id, productId, attempts } = row;
  const product = !row.lastEndpoint && world.catalog.findProduct(productId);
  const canReplay = requestOf(world, row) !== undefined;
  const marked = differingFields(row, twin);
  return (
    <div class="half panel stack" id={`delivery-${id}`}>
      <header>
        <div>
          <Recipient row={row} />
          <p class="muted small">
            {roleOf(row)} {productId}
          </p>
        </div>
        <span class="buttons">
          <StatusBadge status={row.state} />
          {canReplay && (
            <ActionButton
              action={`/webhooks/${id}/replay`}
              fields={{ origin }}
              label={`Replay delivery ${id}`}
            >
              Replay
            </ActionButton>
          )}
        </span>
      </header>
      <QuirkBadges names={row.quirks} />
      <CodeBlock
        label={row.url === null ? "Not sent" : `POST ${row.url}`}
        code={JSON.stringify(JSON.parse(row.body), null, 2)}
        markLine={(line) => marked.some((name) => line.startsWith(`    "${name}":`))}
      />
      {row.url === null && (
        <p class="muted small">
          The product had no webhook URL, so the event was kept here, with no headers or attempts.{" "}
          {canReplay && "To get them, replay it to the present URL."}
          {product && !canReplay && (
            <Link to={`/products/${productId}`}>To get them, set a URL, then replay it.</Link>
          )}
        </p>
      )}
      {attempts.length > 0 && (
        <ol class="attempts" aria-label={`Attempts of delivery ${id}`}>
          {attempts.map((attempt, index) => (
            <Attempt
              id={`attempt-${id}-${index}`}
              number={index + 1}
              attempt={attempt}
              isLast={index === attempts.length - 1}
            />
          ))}
        </ol>
      )}
    </div>
  );
}
