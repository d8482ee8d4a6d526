import type { ControlRoute } from "./route.js";
import { catalogRoutes } from "./routes/catalog.js";
import { conditionRoutes } from "./routes/conditions.js";
import { outgoingRoutes } from "./routes/outgoing.js";
import { parentRoutes } from "./routes/parent.js";
import { stateRoutes } from "./routes/state.js";
import { verificationRoutes } from "./routes/verifications.js";

export const CONTROL_ROUTES: readonly ControlRoute[] = [
  ...stateRoutes,
  ...outgoingRoutes,
  ...parentRoutes,
  ...verificationRoutes,
  ...conditionRoutes,
  ...catalogRoutes,
];
