import { recentParents } from "../../../flows/sessions/families.js";
import { Alert, CardLayout, LinkList, type Page, renderPage, Submit } from "../../../ui/index.js";
import type { PageCall } from "../../public/call.js";
import { parentInWords } from "../../public/labels.js";
import { EmailField } from "../email-field.js";
import { familyPaths } from "./paths.js";

/** Stands in for a sign-in: a parent picks their address, or types it. */
export function parentsPage(
  { world, request }: PageCall,
  mistake?: { typed: string; message: string },
): Page {
  const { emails, hasMore, hasUnnamed } = recentParents(world);
  const links = [...emails, ...(hasUnnamed ? [null] : [])].map((email) => ({
    label: parentInWords(email),
    href: familyPaths(request, email).family(),
  }));
  return renderPage({
    title: "Your family",
    status: mistake && 400,
    content: (
      <CardLayout
        heading="Your family"
        lead="Pick the email that you gave consent with. There is no password."
      >
        {links.length > 0 ? (
          <LinkList label="Parents" links={links} />
        ) : (
          <Alert title="No consent has been given yet">
            A parent appears here after approving a request.{" "}
            <a href={`${request.basePath}/authorize`}>Enter a code</a>
          </Alert>
        )}
        <form action={familyPaths(request, null).parents} class="stack" novalidate>
          <EmailField
            value={mistake?.typed}
            error={mistake?.message}
            hint={hasMore ? "Only the latest parents are listed. Type any other address here." : undefined}
          />
          <Submit>Continue</Submit>
        </form>
      </CardLayout>
    ),
  });
}
