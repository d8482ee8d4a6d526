import type { WidgetRow } from "../../../db/tables.js";
import { acceptNotices } from "../../../flows/widgets/steps.js";
import { type Page, Submit, seeOther } from "../../../ui/index.js";
import { labelOf } from "../../public/labels.js";
import { DeclaredLinks, Notices } from "../../public/notices.js";
import { renderStep, type Screen } from "../screen.js";

export function renderNotices(screen: Screen, widget: WidgetRow): Page {
  const { catalog } = screen.call.world;
  const product = catalog.productOf(widget);
  const { bannedPermissions } = catalog.placeOf(widget);
  const essential = product.permissions.filter(
    ({ name, essential }) => essential && !bannedPermissions.includes(name),
  );
  return renderStep(screen, {
    heading: "About your data",
    lead: product.notices.length > 0 ? "Read this before you go on." : "This product has no data notices.",
    watch: screen.watch(),
    content: (
      <form method="post" action={screen.href()} class="stack">
        <Notices product={product} />
        {essential.length > 0 && (
          <div>
            <p class="group-title">Always on</p>
            <p>{essential.map(({ name }) => labelOf(name)).join(", ")}</p>
          </div>
        )}
        <DeclaredLinks world={screen.call.world} of={widget} />
        <Submit name="step" value="notices">
          Accept
        </Submit>
      </form>
    ),
  });
}

export function submitNotices({ call: { world }, href }: Screen, widget: WidgetRow): Page {
  world.transact(() => acceptNotices(world, widget));
  return seeOther(href());
}
