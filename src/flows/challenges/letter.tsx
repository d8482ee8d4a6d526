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

function requestInWords(productName: string, type: ChallengeType): string {
  switch (type) {
    case "CHALLENGE_SESSION_UPGRADE":
      return `Your child would like to use more of ${productName}, and needs your permission.`;
    case "CHALLENGE_UPDATE_JURISDICTION":
      return `Your child has moved, and now needs your permission to use ${productName}.`;
    case "CHALLENGE_BULK_APPROVAL_REQUEST":
      return `Your child would like to use products offered by ${productName}, and needs your permission.`;
    case "CHALLENGE_CUSTOM":
      return `${productName} is asking for your permission.`;
    default:
      return `Your child would like to use ${productName}, and needs your permission.`;
  }
}

export function consentLetter(
  productName: string,
  link: string,
  lifeMs: number,
  { type, color = BUTTON_COLOR }: { type: ChallengeType; color: string | undefined },
): Letter {
  const request = requestInWords(productName, type);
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
