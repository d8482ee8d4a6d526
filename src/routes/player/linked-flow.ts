import type { Owner } from "../../flows/caller.js";
import { JSON_TYPE } from "../../lib/http.js";
import type { Page } from "../../ui/index.js";
import type { World } from "../../world/world.js";
import type { PageHandler } from "../pages.js";
import { type PageCall, page } from "../public/call.js";
import { expiredLink, type FollowedLink } from "../public/links.js";
import type { Watch } from "./host-bridge.js";
import type { Screen } from "./screen.js";

/** The pages behind one kind of link. */
interface LinkedFlow<Row> {
  follow(call: PageCall): FollowedLink<Row>;
  /** Changes whenever an open page has become out of date. */
  stageOf(world: World, row: Row): string;
  show(screen: Screen, row: Row): Page;
  submit(screen: Screen, row: Row): Page;
}

function progressAnswer(stage: string): Page {
  const headers = {
    "content-type": JSON_TYPE,
    "cache-control": "no-store",
    // A sandboxed frame has no origin of its own. The token is what grants access.
    "access-control-allow-origin": "*",
  };
  return { status: 200, headers, body: JSON.stringify({ stage }) };
}

export type LinkedFlowHandlers = Record<"show" | "submit" | "progress", PageHandler>;

export function linkedFlow<Row extends Pick<Owner, "productId" | "mode">>(
  path: string,
  flow: LinkedFlow<Row>,
): LinkedFlowHandlers {
  const stageOf = (call: PageCall): string => {
    const { row, isExpired } = flow.follow(call);
    return isExpired ? "expired" : flow.stageOf(call.world, row);
  };
  const enter = (call: PageCall): [Screen, Row] => {
    const { token, row, isExpired } = flow.follow(call);
    const look = call.admit(row);
    if (isExpired) throw expiredLink();
    const urlOf = (suffix: string, query = {}): string =>
      `${call.request.basePath}${path}${suffix}?${new URLSearchParams({ token, ...query })}`;
    // Read afresh, since opening a page can itself move the flow on.
    const watch = (): Watch => ({
      progressUrl: urlOf("/progress"),
      stage: stageOf(call),
      thenUrl: urlOf(""),
    });
    return [{ call, look, href: (query) => urlOf("", query), watch }, row];
  };
  return {
    show: page((call) => flow.show(...enter(call))),
    submit: page((call) => flow.submit(...enter(call))),
    // Polls are outside the pages' rate budget, which a frozen clock never refills.
    progress: page((call) => progressAnswer(stageOf(call))),
  };
}
