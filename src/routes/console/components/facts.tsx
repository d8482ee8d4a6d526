import type { ComponentProps, JSX } from "preact";
import { DefinitionList } from "../../../ui/index.js";

/** A record's fields in a strip, which leaves the page's height to what happened to it. */
export function Facts({ items }: Pick<ComponentProps<typeof DefinitionList>, "items">): JSX.Element {
  return <DefinitionList items={items} class="panel facts" />;
}
