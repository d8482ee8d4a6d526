import type { JSX } from "preact";
import { describeProblem } from "../../lib/parse.js";
import { Refusal } from "../../lib/refusal.js";
import { Alert, Badge, type Page, renderPage, WideLayout } from "../../ui/index.js";
import type { PageHandler } from "../pages.js";
import { CallContext, ConsoleCall, useCall } from "./call.js";
import { Link } from "./components/links.js";
import { Live } from "./components/live.js";
import { CONTROLS_SCRIPT } from "./scripts/controls.js";
import { LIVE_SCRIPT } from "./scripts/live.js";
import { CONSOLE_CSS } from "./styles.js";
import { noticeText, SECTIONS, type View } from "./view.js";

/** Says nothing while the mock is on real time. */
function ClockNote(): JSX.Element | null {
  const { clock } = useCall().world;
  const { frozen, value } = clock.state;
  if (!frozen && value === 0) return null;
  return (
    <Link to="/clock">{`${frozen ? "Frozen at" : "Clock at"} ${clock.iso().slice(0, 16).replace("T", " ")} UTC`}</Link>
  );
}

function QuirkNote(): JSX.Element | null {
  const { length } = useCall().world.quirks.names;
  return length === 0 ? null : (
    <Link to="/quirks">{length === 1 ? "1 quirk on" : `${length} quirks on`}</Link>
  );
}

function Masthead({ isLive }: { isLive: boolean }): JSX.Element {
  const call = useCall();
  const { sandboxId, basePath, access } = call.request;
  return (
    <>
      {sandboxId && <Badge tone="info">Sandbox {sandboxId}</Badge>}
      <Live id="clock-note">
        <ClockNote />
      </Live>
      <Live id="quirk-note">
        <QuirkNote />
      </Live>
      <Link to="/guide">Guide</Link>
      <a href={`${basePath}/docs`}>API docs</a>
      {access.needsToken && (
        <form method="post" action={call.href("/sign-out")}>
          <button type="submit" class="link-button">
            Sign out
          </button>
        </form>
      )}
      {isLive && (
        <button type="button" id="live-switch" title="Pause or resume live updates" data-state="Live" hidden>
          Live
        </button>
      )}
    </>
  );
}

function renderView(call: ConsoleCall, view: View): Page {
  const { title, section, heading = title, lead, actions, content } = view;
  const { refusal } = call;
  // The answer to a post has no address to fetch again.
  const isLive = (view.isLive ?? false) && call.request.method !== "POST";
  const notice = refusal ? undefined : noticeText(call.query("done"));
  const nav = Object.entries(SECTIONS).map(([label, path]) => ({
    label,
    href: call.href(path),
    current: label === section,
  }));
  return renderPage({
    title,
    status: refusal?.ordinaryStatus,
    css: CONSOLE_CSS,
    scripts: isLive ? [CONTROLS_SCRIPT, LIVE_SCRIPT] : [CONTROLS_SCRIPT],
    content: (
      <CallContext.Provider value={call}>
        <WideLayout
          homeHref={call.href("/")}
          status={<Masthead isLive={isLive} />}
          {...{ nav, heading, lead, actions }}
        >
          {notice && <Alert tone="success">{notice}</Alert>}
          {refusal && (
            <Alert tone="error" title="Nothing was changed">
              {refusal.problems.map((problem) => (
                <p>{describeProblem(problem)}</p>
              ))}
            </Alert>
          )}
          {content}
          <p id="announcer" class="visually-hidden" aria-live="polite" />
        </WideLayout>
      </CallContext.Provider>
    ),
  });
}

/** A `Page` is sent as it is: a redirect or a file. */
function pageOf(call: ConsoleCall, outcome: View | Page): Page {
  return "body" in outcome ? outcome : renderView(call, outcome);
}

/** The handler of a GET. */
export function page(handle: (call: ConsoleCall) => View | Page): PageHandler {
  return (request) => {
    const call = new ConsoleCall(request);
    return pageOf(call, handle(call));
  };
}

/** The handler of a form's post. After a refusal `formView` is shown again, with what was typed. */
export function action(
  formView: (call: ConsoleCall) => View,
  handle: (call: ConsoleCall) => View | Page | Promise<View | Page>,
): PageHandler {
  return async (request) => {
    const call = new ConsoleCall(request);
    try {
      return pageOf(call, await handle(call));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const refused = new ConsoleCall(request, error);
      return renderView(refused, formView(refused));
    }
  };
}
