import type { ComponentChildren } from "preact";
import { Alert, CardLayout, type Page, renderPage } from "../../ui/index.js";
import type { PageCall } from "../public/call.js";
import type { Draft } from "../public/draft.js";
import type { PageLook } from "../public/scope.js";
import { type BrowserEvent, HOST_BRIDGE_SCRIPT, HostBridge, type Watch } from "./host-bridge.js";
import { PLAYER_CSS } from "./styles.js";

/** One request through a good link. Everything that a page remembers travels in its URL, never in a cookie. */
export interface Screen {
  readonly call: PageCall;
  readonly look: PageLook;
  /** The link's own URL, with more in its query. */
  href(query?: Readonly<Record<string, string>>): string;
  /** For a page that must move on when its flow has, as by a decision on another device. */
  watch(): Watch;
}

interface Step {
  readonly heading: string;
  readonly lead?: ComponentChildren;
  readonly content: ComponentChildren;
  readonly events?: readonly BrowserEvent[];
  /** Its mistakes that belong to no field open the page. */
  readonly draft?: Draft | undefined;
  readonly status?: number | undefined;
  readonly watch?: Watch;
}

export function renderStep({ look }: Screen, step: Step): Page {
  const { heading, lead, content, events, draft, status = draft?.status, watch } = step;
  return renderPage({
    title: heading,
    status,
    frameAncestors: look.frameAncestors,
    css: PLAYER_CSS,
    scripts: [HOST_BRIDGE_SCRIPT],
    content: (
      <CardLayout brand={look.brand} heading={heading} lead={lead}>
        {draft?.mistakes.map(({ field, message }) => !field && <Alert tone="error">{message}</Alert>)}
        {content}
        <HostBridge events={events} watch={watch} />
      </CardLayout>
    ),
  });
}
