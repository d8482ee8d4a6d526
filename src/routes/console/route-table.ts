import { activityRoutes } from "./activity/routes.js";
import { challengeRoutes } from "./challenges/routes.js";
import { clockRoutes } from "./conditions/clock.js";
import { faultRoutes } from "./conditions/faults.js";
import { resetRoutes } from "./conditions/reset.js";
import { guideRoutes } from "./guide/routes.js";
import { inboxRoutes } from "./inbox/routes.js";
import { keyRoutes } from "./products/keys.js";
import { organizationRoutes } from "./products/organizations.js";
import { productRoutes } from "./products/routes.js";
import type { ConsoleRoute } from "./route.js";
import { sessionRoutes } from "./sessions/routes.js";
import { verificationRoutes } from "./verifications/routes.js";
import { webhookRoutes } from "./webhooks/routes.js";

export const CONSOLE_ROUTES: readonly ConsoleRoute[] = [
  ...activityRoutes,
  ...guideRoutes,
  ...challengeRoutes,
  ...verificationRoutes,
  ...sessionRoutes,
  ...webhookRoutes,
  ...inboxRoutes,
  ...productRoutes,
  ...keyRoutes,
  ...organizationRoutes,
  ...clockRoutes,
  ...faultRoutes,
  ...resetRoutes,
];
