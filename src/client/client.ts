import type * as z from "zod";
import type { BrowserHeaders, BrowserHeadersRequest, DeclarationRecord } from "../schemas/api/browser.js";
import type * as Control from "../schemas/control.js";
import type {
  Delivery,
  ReceiverTestOptions,
  ReceiverVerdict,
  Settlement,
  SettleOptions,
} from "../schemas/delivery.js";
import type { EventType } from "../schemas/events.js";
import type { Fault, FaultInput } from "../schemas/faults.js";
import type { UsedGuess } from "../schemas/guesses.js";
import type { QuirkDescription } from "../schemas/quirks.js";
import type {
  ApiKey,
  NewPlayer,
  Organization,
  organizationSchema,
  Product,
  productSchema,
  Seed,
} from "../schemas/seed.js";
import { explainingSlowWaits } from "./slow-wait.js";
import { type ConnectOptions, Transport } from "./transport.js";

type WithOptionalId<Input> = Omit<Input, "id"> & { id?: number };
export type NewOrganization = WithOptionalId<z.input<typeof organizationSchema>>;
export type NewProduct = WithOptionalId<z.input<typeof productSchema>>;

/** Objects merge, lists are replaced, and `null` restores a default. */
export type Patch<Value> = Value extends readonly unknown[]
  ? Value
  : Value extends object
    ? { [Key in keyof Value]?: Patch<Value[Key]> | null }
    : Value;

interface Collection<Item, New> {
  list(query?: Control.PageQuery): Promise<Item[]>;
  get(id: number): Promise<Item>;
  create(values: New): Promise<Item>;
  update(id: number, patch: Patch<New>): Promise<Item>;
  delete(id: number): Promise<void>;
}

/** The control API, typed. A list resolves to its array, and a refusal rejects with a `KidMockError`. */
export interface KidMockControl {
  health(): Promise<Control.Health>;
  reset(): Promise<void>;
  seed(): Promise<Seed>;
  /** The headers for one call of the browser API, with a client token and a signed proof. */
  browserHeaders(call: BrowserHeadersRequest): Promise<BrowserHeaders>;
  readonly settings: {
    get(): Promise<Control.Settings>;
    update(patch: Patch<Control.Settings>): Promise<Control.Settings>;
  };
  readonly deliveries: {
    /** An `eventType` narrows the type of each `body`. */
    list<Type extends EventType = EventType>(
      query?: Control.DeliveryQuery & { eventType?: Type | undefined },
    ): Promise<Delivery<Type>[]>;
    /** Resolves once every delivery has had its first attempt. */
    settle(options?: SettleOptions): Promise<Settlement>;
    replay(id: number): Promise<Delivery>;
  };
  readonly emails: { list(query?: Control.EmailQuery): Promise<Control.Email[]> };
  readonly challenges: {
    list(query?: Control.StatusQuery): Promise<Control.ChallengeRecord[]>;
    get(idOrCode: string): Promise<Control.ChallengeRecord>;
    open(idOrCode: string): Promise<Control.ChallengeRecord>;
    approve(idOrCode: string, approval?: Control.ApprovalInput): Promise<Control.ChallengeRecord>;
    deny(idOrCode: string, denial?: Control.DenialInput): Promise<Control.ChallengeRecord>;
  };
  readonly sessions: {
    list(query?: Control.RecordQuery): Promise<Control.SessionRecord[]>;
    get(id: string): Promise<Control.SessionRecord>;
    permissions(id: string, change: Control.ParentChangeInput): Promise<Control.SessionRecord>;
    revoke(id: string): Promise<void>;
  };
  readonly players: {
    /** A child who already has consent. No event is sent. */
    create(player: NewPlayer): Promise<Control.PlayerRecord>;
    delete(kuid: string): Promise<void>;
  };
  readonly verifications: {
    list(query?: Control.StatusQuery): Promise<Control.VerificationRecord[]>;
    get(id: string): Promise<Control.VerificationRecord>;
    complete(id: string, result?: Control.CompletionInput): Promise<Control.VerificationRecord>;
    revoke(id: string, revocation?: Control.RevocationInput): Promise<Control.VerificationRecord>;
    /** All or nothing. Each product gets one event with all of its entries. */
    revokeMany(revocations: Control.RevocationsInput): Promise<Control.VerificationRecord[]>;
  };
  readonly organizations: Collection<Organization, NewOrganization>;
  readonly products: Collection<Product, NewProduct> & {
    testWebhook(id: number, options?: ReceiverTestOptions): Promise<ReceiverVerdict>;
    declaration(id: number): Promise<DeclarationRecord>;
    readonly keys: {
      list(productId: number, query?: Control.NamedPageQuery): Promise<ApiKey[]>;
      get(productId: number, key: string): Promise<ApiKey>;
      create(productId: number, values?: Control.NewApiKey): Promise<ApiKey>;
      update(productId: number, key: string, patch: Patch<Omit<Control.NewApiKey, "key">>): Promise<ApiKey>;
      delete(productId: number, key: string): Promise<void>;
    };
  };
  readonly clock: {
    get(): Promise<Control.ClockReading>;
    set(change: Control.ClockChange): Promise<Control.ClockReading>;
    advance(seconds: number): Promise<Control.ClockReading>;
  };
  readonly faults: {
    list(query?: Control.PageQuery): Promise<Fault[]>;
    create(fault: FaultInput): Promise<Fault>;
    delete(id: number): Promise<void>;
    clear(): Promise<void>;
  };
  /** All ten. `settings` says which are on, and switches them. */
  readonly quirks: { list(): Promise<QuirkDescription[]> };
  readonly requests: { list(query?: Control.PageQuery): Promise<Control.JournalRequest[]> };
  readonly warnings: { list(query?: Control.PageQuery): Promise<Control.JournalWarning[]> };
  /** The guesses about k-ID that calls have rested on since the last reset, the riskiest first. */
  readonly guesses: { list(): Promise<UsedGuess[]> };
  readonly snapshot: { save(): Promise<Uint8Array>; restore(snapshot: Uint8Array): Promise<void> };
  readonly sandboxes: {
    list(query?: Control.NamedPageQuery): Promise<Control.Sandbox[]>;
    create(settings?: Control.NewSandbox): Promise<Control.Sandbox>;
    delete(id: string): Promise<void>;
  };
}

function pathTo(...segments: (string | number)[]): string {
  return segments.map((segment) => `/${encodeURIComponent(segment)}`).join("");
}

/** @internal */
export function controlOver(transport: Transport): KidMockControl {
  const get = <Answer>(path: string): Promise<Answer> => transport.json("GET", path);
  const post = <Answer>(path: string, body?: object): Promise<Answer> => transport.json("POST", path, body);
  const act = async (verb: string, path: string): Promise<void> => {
    await transport.bytes(verb, path);
  };
  const lister =
    <Item>(noun: string, path = `/${noun}`) =>
    async (query: object = {}): Promise<Item[]> => {
      const given = Object.entries(query).filter(([, value]) => value !== undefined);
      const search = new URLSearchParams(
        given.map(([name, value]): [string, string] => [name, String(value)]),
      );
      return (await get<Record<string, Item[]>>(`${path}?${search}`))[noun] ?? [];
    };
  const readable = <Item>(
    noun: string,
  ): { list(query?: object): Promise<Item[]>; get(id: string | number): Promise<Item> } => ({
    list: lister(noun),
    get: (id) => get(pathTo(noun, id)),
  });
  const collection = <Item, New extends object>(noun: string): Collection<Item, New> => ({
    ...readable<Item>(noun),
    create: (values) => post(pathTo(noun), values),
    update: (id, patch) => transport.json("PATCH", pathTo(noun, id), patch),
    delete: (id) => act("DELETE", pathTo(noun, id)),
  });

  return {
    health: () => get("/health"),
    reset: () => act("POST", "/reset"),
    seed: () => get("/seed"),
    browserHeaders: (call) => post("/browser-headers", call),
    settings: { get: () => get("/settings"), update: (patch) => transport.json("PATCH", "/settings", patch) },
    deliveries: {
      list: explainingSlowWaits("deliveries", lister("deliveries")),
      settle: (options) => post("/deliveries/settle", options),
      replay: (id) => post(pathTo("deliveries", id, "replay")),
    },
    emails: { list: explainingSlowWaits("emails", lister("emails")) },
    challenges: {
      ...readable<Control.ChallengeRecord>("challenges"),
      open: (id) => post(pathTo("challenges", id, "open")),
      approve: (id, approval) => post(pathTo("challenges", id, "approve"), approval),
      deny: (id, denial) => post(pathTo("challenges", id, "deny"), denial),
    },
    sessions: {
      ...readable<Control.SessionRecord>("sessions"),
      permissions: (id, change) => post(pathTo("sessions", id, "permissions"), change),
      revoke: (id) => act("POST", pathTo("sessions", id, "revoke")),
    },
    players: {
      create: (player) => post("/players", player),
      delete: (kuid) => act("POST", pathTo("players", kuid, "delete")),
    },
    verifications: {
      ...readable<Control.VerificationRecord>("verifications"),
      complete: (id, result) => post(pathTo("verifications", id, "complete"), result),
      revoke: (id, revocation) => post(pathTo("verifications", id, "revoke"), revocation),
      revokeMany: async (revocations) =>
        (await post<{ verifications: Control.VerificationRecord[] }>("/verifications/revoke", revocations))
          .verifications,
    },
    organizations: collection("organizations"),
    products: {
      ...collection<Product, NewProduct>("products"),
      testWebhook: (id, options) => post(pathTo("products", id, "test-webhook"), options),
      declaration: (id) => get(pathTo("products", id, "declaration")),
      keys: {
        list: (id, query) => lister<ApiKey>("keys", pathTo("products", id, "keys"))(query),
        get: (id, key) => get(pathTo("products", id, "keys", key)),
        create: (id, values) => post(pathTo("products", id, "keys"), values),
        update: (id, key, patch) => transport.json("PATCH", pathTo("products", id, "keys", key), patch),
        delete: (id, key) => act("DELETE", pathTo("products", id, "keys", key)),
      },
    },
    clock: {
      get: () => get("/clock"),
      set: (change) => post("/clock", change),
      advance: (advanceSeconds) => post("/clock", { advanceSeconds }),
    },
    faults: {
      list: lister("faults"),
      create: (fault) => post("/faults", fault),
      delete: (id) => act("DELETE", pathTo("faults", id)),
      clear: () => act("DELETE", "/faults"),
    },
    quirks: { list: lister("quirks") },
    requests: { list: lister("requests") },
    warnings: { list: lister("warnings") },
    guesses: { list: lister("guesses") },
    snapshot: {
      save: () => transport.bytes("GET", "/snapshot"),
      async restore(snapshot: Uint8Array): Promise<void> {
        await transport.bytes("PUT", "/snapshot", snapshot);
      },
    },
    sandboxes: {
      list: lister("sandboxes"),
      create: (settings) => post("/sandboxes", settings),
      delete: (id) => act("DELETE", pathTo("sandboxes", id)),
    },
  };
}

/** The control client for a mock that runs elsewhere, or for a sandbox's `url`. */
export function connectKidMock(url: string, options: ConnectOptions = {}): KidMockControl {
  return controlOver(new Transport(url, options));
}
