/** The types that the library exports: k-ID's requests, responses and webhooks, and the mock's own shapes. */

export type { ErrorBody, ErrorCode } from "../lib/refusal.js";
export type {
  AgeCategoryRequest,
  AgeCategoryResponse,
  AgeGateCheckRequest,
  AgeGateCheckResponse,
  ChallengeAnswer,
  DefaultPermissions,
  DefaultPermissionsRequest,
  PlatformAgeRange,
  PlatformAgeRangeRequest,
  Requirements,
  RequirementsRequest,
} from "./api/age-gate.js";
export type { IssueTokenRequest, RefreshTokenRequest, TokenPair } from "./api/auth.js";
export type {
  AttestRequest,
  BrowserChallenge,
  BrowserChallengeStatus,
  BrowserCheckRequest,
  BrowserCheckResponse,
  BrowserEmailRequest,
  BrowserHeaders,
  BrowserHeadersRequest,
  BrowserRequirements,
  BrowserRequirementsRequest,
  BrowserSession,
  BrowserSignal,
  BrowserUpgradeRequest,
  BrowserUpgradeResponse,
  ChangeSessionRequest,
  ClaimRequest,
  ClaimResponse,
  ClientChallenge,
  ClientPlatform,
  ClientToken,
  Declaration,
  DeclarationRecord,
  InviteParentRequest,
  InviteParentResponse,
  VerifyAgeResponse,
} from "./api/browser.js";
export type {
  AwaitChallengeRequest,
  AwaitChallengeResponse,
  ChallengeIdRequest,
  ChallengeStatus,
  CreateBulkRequest,
  CreateCustomChallengeRequest,
  CreateCustomChallengeResponse,
  GenerateOtpResponse,
  SendEmailRequest,
  SetChallengeStatusRequest,
} from "./api/challenges.js";
export type {
  GetSessionRequest,
  GetSessionResponse,
  SessionChangeResponse,
  SessionIdRequest,
  SetGuardianPermissionsRequest,
  UpdateJurisdictionRequest,
  UpgradeSessionRequest,
} from "./api/sessions.js";
export type {
  SetVerificationStatusRequest,
  StartVerificationRequest,
  StartVerificationResponse,
  VerificationStatusRequest,
} from "./api/verifications.js";
export type {
  AgeGateWidgetRequest,
  E2eWidgetRequest,
  ManagePermissionsWidgetRequest,
  NoticesWidgetRequest,
  WidgetLink,
  WidgetStatus,
  WidgetStatusRequest,
} from "./api/widgets.js";
export type { Challenge, ChallengeType, FinalStatus, Status } from "./challenge.js";
export type {
  ApprovalInput,
  ChallengeRecord,
  ClockChange,
  ClockReading,
  CompletionInput,
  DeliveryQuery,
  DenialInput,
  Email,
  EmailQuery,
  Health,
  JournalRequest,
  JournalWarning,
  NamedPageQuery,
  NewApiKey,
  NewSandbox,
  PageQuery,
  ParentChangeInput,
  PlayerRecord,
  RecordQuery,
  RevocationInput,
  RevocationsInput,
  Sandbox,
  SessionRecord,
  Settings,
  StatusQuery,
  VerificationRecord,
} from "./control.js";
export type {
  Attempt,
  Delivery,
  DeliveryState,
  ReceiverTestOptions,
  ReceiverVerdict,
  Settlement,
  SettleOptions,
} from "./delivery.js";
export type { EventData, EventType, WebhookEvent } from "./events.js";
export type { Fault, FaultInput } from "./faults.js";
export type { UsedGuess } from "./guesses.js";
export type { KidMockOptions, LogLevel } from "./options.js";
export type { Mode } from "./primitives.js";
export type { QuirkDescription, QuirkName } from "./quirks.js";
export type {
  ApiKey,
  NewPlayer,
  Organization,
  PermissionSettings,
  Preference,
  Product,
  PublishableKey,
  Seed,
  SeedInput,
  SeedProduct,
} from "./seed.js";
export type { AgeCategory, AgeStatus, AgeVerification, Allowance, Permission, Session } from "./session.js";
export type { PlatformAgeSignal } from "./signal.js";
export type {
  AgeRange,
  FacialAgeEstimation,
  RevocationReason,
  VerificationMethod,
  VerificationResult,
} from "./verification.js";
export type { Warning } from "./warning.js";
