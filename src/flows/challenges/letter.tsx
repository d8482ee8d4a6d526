import { renderToString } from "preact-render-to-string";
import type { ChallengeType } from "../../schemas/challenge.js";
import type { DeclaredLink } from "../browser/declarations.js";

interface Letter {
  readonly subject: string;
  readonly text: string;
  readonly html: string;
}

interface LetterOptions {
  readonly type: ChallengeType;
  readonly color: string | undefined;
  readonly playerName?: string | undefined;
  readonly links?: readonly DeclaredLink[];
}

interface Wording {
  readonly subject: string;
  readonly request: string;
  readonly action: string;
}

const BUTTON_COLOR = "#3346d3";
const FOOTER = "This mail comes from kid-mock, a stand-in for k-ID. It was sent to nobody.";
const SMALL_PRINT = "color:#555b6e;font-size:14px";

function lifeInWords(lifeMs: number): string {
  const minutes = lifeMs / 60_000;
  return minutes < 24 * 60 ? `${minutes} minutes` : `${minutes / (24 * 60)} days`;
}

/** A subject is a mail header, and a name must not pass for a line of the mail's own. */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\s]+/gu, " ");
}

const asksParent = (name: string, request: string): Wording => ({
  subject: `Your permission is needed for ${name}`,
  request,
  action: "Review the request",
});
const asksToUse = (name: string, what: string): Wording =>
  asksParent(name, `Your child would like to use ${what}, and needs your permission.`);
const asksForAge = (name: string): Wording => ({
  subject: `Verify your age for ${name}`,
  request: `${name} needs to check your age.`,
  action: "Verify your age",
});

const WORDINGS: Readonly<Record<ChallengeType, (productName: string, player: string) => Wording>> = {
  CHALLENGE_PARENTAL_CONSENT: (name) => asksToUse(name, name),
  CHALLENGE_SESSION_UPGRADE: (name) => asksToUse(name, `more of ${name}`),
  CHALLENGE_UPDATE_JURISDICTION: (name) =>
    asksParent(name, `Your child has moved, and now needs your permission to use ${name}.`),
  CHALLENGE_BULK_APPROVAL_REQUEST: (name) => asksToUse(name, `products offered by ${name}`),
  CHALLENGE_CUSTOM: (name) => asksParent(name, `${name} is asking for your permission.`),
  CHALLENGE_PARENT_INVITE: (name, player) => ({
    subject: `You are invited to link up in ${name}`,
    request: `${player} uses ${name}, and invites you to link up as their parent.`,
    action: "Review the invitation",
  }),
  CHALLENGE_AGE_GATE_AGE_ASSURANCE: asksForAge,
  CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE: asksForAge,
};

export function letterOf(
  productName: string,
  link: string,
  lifeMs: number,
  { type, color = BUTTON_COLOR, playerName = "Your child", links = [] }: LetterOptions,
): Letter {
  const { subject, request, action } = WORDINGS[type](productName, oneLine(playerName));
  const expiry = `The link works for ${lifeInWords(lifeMs)}.`;
  const html = renderToString(
    <html lang="en">
      <body style="margin:0;padding:24px;background:#fff;color:#1a1d29;font:16px/1.5 system-ui,sans-serif">
        <h1 style={`padding-left:12px;border-left:6px solid ${color};font-size:22px`}>{productName}</h1>
        <p>{request}</p>
        <p>
          <a
            href={link}
            style={`display:inline-block;padding:10px 20px;border-radius:8px;background:${BUTTON_COLOR};color:#fff;text-decoration:none`}
          >
            {action}
          </a>
        </p>
        <p>{expiry}</p>
        {links.map(({ label, href, text }) => (
          <p style={SMALL_PRINT}>
            {label}: <a href={href}>{text}</a>
          </p>
        ))}
        <p style={SMALL_PRINT}>{FOOTER}</p>
      </body>
    </html>,
  );
  const declared = links.map(({ label, text }) => `${label}: ${oneLine(text)}`);
  return {
    subject: oneLine(subject),
    text: `${[request, `${action}: ${link}`, expiry, ...declared, FOOTER].join("\n\n")}\n`,
    html: `<!doctype html>${html}`,
  };
}
