import { renderToString } from "preact-render-to-string";
import type { ChallengeType } from "../../schemas/challenge.js";

interface Letter {
  readonly subject: string;
  readonly text: string;
  readonly html: string;
}

const BUTTON_COLOR = "#3346d3";
const FOOTER = "This mail comes from kid-mock, a stand-in for k-ID. It was sent to nobody.";

function lifeInWords(lifeMs: number): string {
  const minutes = lifeMs / 60_000;
  return minutes < 24 * 60 ? `${minutes} minutes` : `${minutes / (24 * 60)} days`;
}

const asksToUse = (name: string): string =>
  `Your child would like to use ${name}, and needs your permission.`;
const asksForAge = (name: string): string => `${name} needs to check your age.`;

const REQUESTS: Readonly<Record<ChallengeType, (productName: string) => string>> = {
  CHALLENGE_PARENTAL_CONSENT: asksToUse,
  CHALLENGE_SESSION_UPGRADE: (name) => asksToUse(`more of ${name}`),
  CHALLENGE_UPDATE_JURISDICTION: (name) =>
    `Your child has moved, and now needs your permission to use ${name}.`,
  CHALLENGE_BULK_APPROVAL_REQUEST: (name) => asksToUse(`products offered by ${name}`),
  CHALLENGE_CUSTOM: (name) => `${name} is asking for your permission.`,
  CHALLENGE_AGE_GATE_AGE_ASSURANCE: asksForAge,
  CHALLENGE_SESSION_UPGRADE_BY_AGE_ASSURANCE: asksForAge,
};

export function consentLetter(
  productName: string,
  link: string,
  lifeMs: number,
  { type, color = BUTTON_COLOR }: { type: ChallengeType; color: string | undefined },
): Letter {
  const request = REQUESTS[type](productName);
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
            Review the request
          </a>
        </p>
        <p>{expiry}</p>
        <p style="color:#555b6e;font-size:14px">{FOOTER}</p>
      </body>
    </html>,
  );
  return {
    // A subject is a mail header, so it stays on one line.
    subject: `Your permission is needed for ${productName.replace(/[\p{Cc}\s]+/gu, " ")}`,
    text: `${request}\n\nReview the request: ${link}\n\n${expiry}\n\n${FOOTER}\n`,
    html: `<!doctype html>${html}`,
  };
}
