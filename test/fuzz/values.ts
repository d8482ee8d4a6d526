import fc from "fast-check";
import { ASP, BUNDLE_GAME, GAME, KEYS, OTHER_GAME } from "../support/api.js";
import { RECEIVER } from "./subject.js";

export const MARKUP = `"'></textarea></title><fuzz-tag onfocus=x>`;

const ODD_TEXTS = [
  ...["", " ", "\0", "a\0b", "\r\nX-Fuzz: 1", "\ud800", "😀", "é", "İ", "ß", "\u202e", "\ufeff", "٣"],
  ...["__proto__", "constructor", "toString", "hasOwnProperty", "null", "undefined", "true", "NaN"],
  ...["0", "-0", "-1", "007", "1.5", "1e3", "0x10", "Infinity", "151", "9007199254740993", "1".repeat(400)],
  ...["0000", "0000-00-00", "0001-01-01", "1879", "2021-02-29", "2020-13", "2030-06-16", "9999-12-31"],
  ...["%", "%00", "%s", "$&", "{{x}}", "..", "../..", "a/b", "?a=1#b", "'; drop table sessions; --", MARKUP],
  ...["@", "a@b", "a@@b.co", "javascript:void(0)", "data:,x", "myapp:", "http://", "http://["],
  ...[200, 201, 2_049, 10_001].map((length) => "x".repeat(length)),
];

/** Random text has no colon, so that it cannot be a URL. */
export const oddText = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom(...ODD_TEXTS) },
  { weight: 1, arbitrary: fc.string({ unit: "binary" }).map((text) => text.replaceAll(":", "")) },
);

const oddNumber = fc.constantFrom(
  0,
  -1,
  1.5,
  100,
  101,
  150,
  151,
  2 ** 31,
  2 ** 53 - 1,
  2 ** 53,
  1e308,
  -1e308,
  5e-324,
);

const nested = (depth) => (depth === 0 ? 1 : { a: [nested(depth - 1)] });

export const oddValue = fc.oneof(
  { weight: 4, arbitrary: oddText },
  { weight: 2, arbitrary: oddNumber },
  {
    weight: 3,
    arbitrary: fc.constantFrom(
      ...[null, true, false, [], {}, [null], [[]], [{}], ["a", "a"], { toString: 1 }, { length: 1e9 }],
      ...[JSON.parse('{"__proto__":{"polluted":true}}'), nested(40), Array(1_001).fill(1)],
    ),
  },
);

const PERMISSIONS = [
  "voice-chat",
  "multiplayer",
  "forums",
  "loot-boxes-paid-gameplay-impacting",
  "targeted-ads",
];
const PLATFORMS = ["apple-ios", "google-play", "xbox", "meta-horizon", "k-id"];

/** Values that get past a field's validation and into the flows, by the end of the field's path. */
export function plausibleValues(ids) {
  const table = [
    [/challengeId$|challenges\.(id|after)$|subjectId$/, ids.challengeId],
    [/sessionId$|sessions\.(id|after)$/, ids.sessionId],
    [/kuid$/, ids.kuid],
    [/verificationId$|verifications\.(id|after)$|age-verification\.get-status\.id$/i, ids.verificationId],
    [/widgetId$/, ids.widgetId],
    [/claimToken$/, ids.claimToken],
    [/publishableKeys(\.key)?$|browser-headers\.key$/, ["kgp_test_game", "kgp_live_new"]],
    [/browser-headers\.path$/, ["/fapi/v1/declare", "/fapi/v1/client/attest"]],
    [/origins?$/, ["app://game"]],
    [/(privacyPolicy|termsOfService)Url$/, [RECEIVER, `${RECEIVER}?${MARKUP.replaceAll(" ", "")}`]],
    [/iconUrl$/, ["data:image/png;base64,aQ=="]],
    [/session\.change\.name$/, PERMISSIONS],
    [/refreshToken$/, ids.refreshToken],
    [/(otp|code)$/, ids.otp],
    [/productIds?$|products\.id$/i, [GAME, ASP, BUNDLE_GAME, OTHER_GAME, 7]],
    [/organizationId$|organizations\.id$/, [1, 2, 3]],
    [/(deliveries|faults|emails)\.id$/, [1, 2, 3]],
    [/(key|apiKeys)$/, [KEYS[GAME], "kgs_live_game", "kgs_test_new"]],
    [/jurisdictions?$|automaticAgeAssurance$/, ["US-CA", "GB", "BR", "DE", "AU", "KR", "us-ms", "XK", "UK"]],
    [/dateOfBirth$/i, ["2020-06-15", "2020-02-29", "2017-06-15", "2015", "2012-06", "1990-01-01", "2030"]],
    [/(age|low|high|over|under)$/i, [0, 5, 10, 12, 13, 17, 18, 30, 100, 150]],
    [/(email|\.to)$/i, ["parent@example.com", "Parent@Example.com", "o'hara+kid@example.org"]],
    [/redirectUrl$/, ["myapp://done?a=1#b", RECEIVER]],
    [/\.url$/, [RECEIVER, `${RECEIVER}?é=1#x`]],
    [/targetOrigins$/, ["*"]],
    [/platform\w*\.?name$/i, PLATFORMS],
    [/category$/i, ["child", "teen", "adult", "CH", "AD", "digital-youth"]],
    [/declarationType$/i, ["confirmed", "VERIFIED", "selfDeclared"]],
    [/(permissions(\.name)?|enabled)$/i, PERMISSIONS],
    [/preferences(\.name)?$/, ["daily-hours", "chat-with"]],
    [/(options|default|chat-with)$/, ["friends", "anyone"]],
    [/color$/, ["#fff", "#000000"]],
    [/\.now$/, ["2031-01-01", "1970-01-01T00:00:00Z", "8999-12-31T23:59:59Z", "2030-06-15T12:00+23:59"]],
    [/advanceSeconds$/, [0.5, 3_601, 15 * 86_400, 4 * 365 * 86_400, 200 * 365 * 86_400]],
    [/\.path$/, ["/api/v1/age-gate/check"]],
  ];
  return (path) => table.find(([pattern]) => pattern.test(path))?.[1];
}
