import { Submit } from "../../../ui/index.js";
import type { ConsoleCall } from "../call.js";
import { Link } from "../components/links.js";
import { Form } from "../forms/form.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";

function resetView({ request: { sandboxId } }: ConsoleCall): View {
  return {
    title: "Reset",
    section: "Reset",
    lead: "Go back to the seed alone. This cannot be undone.",
    content: (
      <Form action="/reset" class="panel stack narrow">
        <ul>
          <li>Every challenge, verification, session, mail and delivery is deleted, waiting retries too.</li>
          <li>The activity and the faults are cleared, and the clock and the quirks are as at the start.</li>
          <li>
            Products and keys go back to the seed. To keep your edits,{" "}
            <Link to="/seed.yaml">download them as a seed file</Link> first.
          </li>
          <li>{sandboxId === undefined ? "Sandboxes are not touched." : "Only this sandbox is reset."}</li>
        </ul>
        <Submit variant="danger">Reset everything</Submit>
      </Form>
    ),
  };
}

export const show = page(resetView);
export const reset = action(resetView, (call) => {
  call.instance.reset();
  return call.goTo("/", "reset");
});
