/// <reference lib="esnext.disposable" preserve="true" />

export {
  connectKidMock,
  type KidMockControl,
  type NewOrganization,
  type NewProduct,
  type Patch,
} from "./client/client.js";
export { type ConnectOptions, KidMockError } from "./client/transport.js";
export { type KidMock, startKidMock } from "./library.js";
export type * from "./schemas/public-types.js";
export { type SignedRequest, verifyWebhookSignature } from "./webhooks/signature.js";
