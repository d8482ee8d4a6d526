import { QUIRKS } from "../../../quirks/table.js";
import { patchSettings } from "../../../runtime/settings.js";
import { QUIRK_NAMES } from "../../../schemas/quirks.js";
import { Submit } from "../../../ui/index.js";
import type { ConsoleCall } from "../call.js";
import { Checks } from "../forms/fields.js";
import { Form } from "../forms/form.js";
import { action, page } from "../render-view.js";
import type { View } from "../view.js";

function quirksView({ world }: ConsoleCall): View {
  const options = QUIRK_NAMES.map((name) => {
    const { summary, evidence, advice } = QUIRKS[name];
    const hint = (
      <>
        {summary} Evidence: {evidence}.<br />
        {advice}
      </>
    );
    return { value: name, label: name, hint };
  });
  return {
    title: "Quirks",
    section: "Quirks",
    lead: "A quirk is something that k-ID may do and the mock by default does not. One that is on applies every time that it can.",
    content: (
      <Form action="/quirks" initial={{ quirks: world.quirks.names }} class="panel stack">
        <Checks name="quirks" label="Quirks that are on" options={options} />
        <Submit>Save</Submit>
      </Form>
    ),
  };
}

export const show = page(quirksView);
export const save = action(quirksView, (call) => {
  patchSettings(call.world, { quirks: call.form.all("quirks") });
  return call.goTo("/quirks", "saved");
});
