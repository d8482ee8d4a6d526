import type { FastifyRequest } from "fastify";
import { causeOfBadToken, credentialOf } from "../flows/catalog/auth.js";
import { Catalog } from "../world/catalog.js";

// k-ID says only "Unauthorized". These sentences say why, and never hold what was sent, which may be a real key.

const RIGHT_FORM = "Send Authorization: Bearer <key>.";
const UNSET = /^(undefined|null|none|nil|<nil>|\(null\)|\[object Object\])$/i;
const PLACEHOLDER = /^(\$.+|%\w+%|\{.*\}|<.*>)$/;

function causeOfNoHeader({ headers, query, world }: FastifyRequest): string {
  const holdsKey = ([name, value]: [string, unknown]): boolean =>
    /api[-_]?key|^authori[sz]ation$|^authentication$/i.test(name) ||
    world.catalog.credential(String(value).replace(/^Bearer +/i, "")) !== undefined;
  const places = { header: headers, "query parameter": query as object };
  for (const [place, fields] of Object.entries(places)) {
    const name = Object.entries(fields).find(holdsKey)?.[0];
    if (name)
      return `The key is in the ${place} ${name.slice(0, 40)}, which k-ID does not read. ${RIGHT_FORM}`;
  }
  return `The call has no Authorization header. ${RIGHT_FORM}`;
}

function causeOfUnknownKey({ world, instance }: FastifyRequest, key: string): string {
  const { seedName, adminToken } = instance.settings;
  if (key === adminToken)
    return "This is the admin token, which is for the control API. Use a product's API key.";
  if (key.startsWith("kgp_"))
    return "This is a publishable key, which is for the browser API. Use a product's API key.";
  const signer = world.catalog.products.find(({ webhook }) => webhook.secret === key);
  if (signer) return `This is the webhook secret of product ${signer.id}. Use its API key.`;
  const former = world.catalog.source !== world.seed && new Catalog(world.seed).credential(key);
  if (former)
    return `The key was revoked. It belongs to product ${former.product.id} in ${seedName}, so a reset brings it back.`;
  if (key.startsWith("eyJ")) return causeOfBadToken(world, "access", key);
  return `The key is unknown: no product has it, and the mock uses ${seedName}. A key made at run time is unknown once it is revoked, or after a reset.`;
}

/** Why a call's `Authorization` gave no credential. */
export function causeOfBadKey(request: FastifyRequest): string {
  const header = request.headers.authorization;
  if (header === undefined) return causeOfNoHeader(request);
  if (/^(Bearer)?$/i.test(header))
    return "The Authorization header has an empty key. Is the variable that holds it set?";
  if (/^["']/.test(header)) return "The Authorization header has quotes around it. Remove them.";
  const key = /^Bearer +(.*)$/i.exec(header)?.[1];
  if (key === undefined) {
    const scheme = /^(Basic|Token|Api-?Key|Key|Bearer[:=])/i.exec(header)?.[0];
    return `The Authorization header ${scheme ? `starts with "${scheme}", and not` : "does not start"} with "Bearer" and a space. ${RIGHT_FORM}`;
  }
  if (UNSET.test(key))
    return `The Authorization header is "Bearer ${key}". The variable that holds the key is not set.`;
  if (PLACEHOLDER.test(key))
    return "The key is a placeholder or a variable's name, which nothing has filled in.";
  if (/^Bearer\s/i.test(key))
    return 'The Authorization header has "Bearer" twice. Give your client the key alone.';
  if (/^["'`]|["'`]$/.test(key)) return "The key has quotes around it, as from an env file. Remove them.";
  if (/[^!-~]|\\[rn]$|%0[AD]$/i.test(key))
    return "The key has whitespace, a line end or an invisible character in it. Remove that.";
  if (credentialOf(request.world, key.replace(/[,;]$/, "")))
    return "The key has a comma or a semicolon after it. Remove that.";
  return causeOfUnknownKey(request, key);
}
