ALTER TABLE `challenges` ADD `ageSource` text DEFAULT 'claimed' NOT NULL;--> statement-breakpoint
ALTER TABLE `sessions` ADD `hasParent` integer DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE `sessions` ADD `ageSource` text DEFAULT 'claimed' NOT NULL;--> statement-breakpoint
-- Format 1 counted an approved upgrade as consent. The passed challenges tell the two apart.
UPDATE `sessions` SET `hasParent` = `consented`, `consented` = `consented` AND EXISTS (
	SELECT 1 FROM `challenges` AS `passed` WHERE `sessionId` = `sessions`.`id` AND `status` = 'PASS'
		AND `type` IN ('CHALLENGE_PARENTAL_CONSENT', 'CHALLENGE_UPDATE_JURISDICTION', 'CHALLENGE_BULK_APPROVAL_REQUEST')
		-- The caller of a bulk request was not asked for if its session was there before.
		AND NOT (`details` ->> 'requestedProductIds' IS NOT NULL AND (`sessions`.`createdAt` < `passed`.`createdAt`
			OR EXISTS (SELECT 1 FROM `challenges` WHERE `sessionId` = `sessions`.`id` AND `seq` < `passed`.`seq`)))
);--> statement-breakpoint
-- Only a signal could make a known player's date differ from the stored one.
UPDATE `sessions` SET `ageSource` = iif(`sessions`.`dateOfBirth` = `players`.`dateOfBirth`, 'confirmed', 'signalled')
	FROM `players` WHERE `players`.`id` = `sessions`.`kuid`;--> statement-breakpoint
UPDATE `challenges` SET `ageSource` = iif(`challenges`.`dateOfBirth` = `players`.`dateOfBirth`, 'confirmed', 'signalled')
	FROM `players` WHERE `players`.`id` = `challenges`.`kuid`;--> statement-breakpoint
-- Format 1 recorded which verification backs a session only when it came as a signal.
UPDATE `sessions` SET `verificationId` = `verifications`.`id`
	FROM `verifications` LEFT JOIN `challenges` ON `challenges`.`id` = `verifications`.`challengeId`
	WHERE `sessions`.`id` = coalesce(`verifications`.`sessionId`, `challenges`.`sessionId`)
		AND `sessions`.`verificationId` IS NULL AND `verifications`.`status` = 'PASS'
		AND `sessions`.`ageVerification` ->> 'platformName' = 'k-id'
		AND `sessions`.`ageVerification` ->> 'verifiedAge' = `verifications`.`finding` ->> '$.age.low';--> statement-breakpoint
ALTER TABLE `deliveries` ADD `status` text;--> statement-breakpoint
ALTER TABLE `deliveries` ADD `mode` text DEFAULT 'test' NOT NULL;--> statement-breakpoint
ALTER TABLE `deliveries` ADD `sessionId` text;--> statement-breakpoint
ALTER TABLE `deliveries` ADD `kuid` text;--> statement-breakpoint
ALTER TABLE `deliveries` ADD `lastEndpoint` text;--> statement-breakpoint
UPDATE `deliveries` SET `status` = `body` ->> '$.data.status', `sessionId` = `body` ->> '$.data.sessionId', `kuid` = `body` ->> '$.data.kuid';--> statement-breakpoint
-- The subject knows the rest. A session that is gone is still named by the challenge that made it.
UPDATE `deliveries` SET `mode` = `subject`.`mode`, `sessionId` = `subject`.`sessionId`, `kuid` = coalesce(`deliveries`.`kuid`, `subject`.`kuid`)
	FROM (
		SELECT `id`, `mode`, `sessionId`, `kuid` FROM `challenges`
		UNION ALL SELECT `sessionId`, `mode`, NULL, `kuid` FROM `challenges` WHERE `status` = 'PASS'
		UNION ALL SELECT `id`, `mode`, NULL, `kuid` FROM `sessions`
		UNION ALL SELECT `id`, `mode`, `sessionId`, NULL FROM `verifications`
	) AS `subject` WHERE `subject`.`id` = `deliveries`.`orderKey`;--> statement-breakpoint
UPDATE `deliveries` SET `lastEndpoint` = json_object('url', `url`, 'secret', `secret`)
	WHERE `productId` NOT IN (SELECT `id` FROM `products`);--> statement-breakpoint
DROP INDEX `players_approver`;--> statement-breakpoint
CREATE INDEX `players_approver` ON `players` ("approverEmail" collate nocase);--> statement-breakpoint
DROP INDEX `deliveries_subject`;--> statement-breakpoint
CREATE INDEX `deliveries_subject` ON `deliveries` (`subjectId`,`state`);--> statement-breakpoint
CREATE INDEX `deliveries_order` ON `deliveries` (`orderKey`);--> statement-breakpoint
CREATE INDEX `emails_challenge` ON `emails` (`challengeId`);--> statement-breakpoint
CREATE INDEX `emails_to` ON `emails` ("to" collate nocase);--> statement-breakpoint
CREATE INDEX `sessions_approver` ON `sessions` ("approverEmail" collate nocase) WHERE approverEmail is not null;--> statement-breakpoint
-- Format 1 stored an absent value as the text 'null'.
UPDATE `sessions` SET `ageVerification` = NULL WHERE `ageVerification` = 'null';--> statement-breakpoint
UPDATE `verifications` SET `finding` = NULL WHERE `finding` = 'null';--> statement-breakpoint
-- Format 1 could store these for a product that was deleted while the request was on its way. Nothing can read them.
DELETE FROM `verifications` WHERE `productId` NOT IN (SELECT `id` FROM `products`);--> statement-breakpoint
DELETE FROM `widgets` WHERE `productId` NOT IN (SELECT `id` FROM `products`);--> statement-breakpoint
ALTER TABLE `deliveries` ADD `quirks` text;--> statement-breakpoint
CREATE TABLE `claims` (
	`seq` integer PRIMARY KEY NOT NULL,
	`id` text NOT NULL,
	`productId` integer NOT NULL,
	`mode` text NOT NULL,
	`createdAt` integer NOT NULL,
	`type` text NOT NULL,
	`subjectId` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `claims_id` ON `claims` (`id`);--> statement-breakpoint
CREATE TABLE `declarations` (
	`id` integer PRIMARY KEY NOT NULL,
	`productId` integer NOT NULL,
	`permissions` text,
	`supportEmail` text NOT NULL,
	`privacyPolicyUrl` text,
	`termsOfServiceUrl` text,
	`iconUrl` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `declarations_productId_unique` ON `declarations` (`productId`);--> statement-breakpoint
ALTER TABLE `deliveries` ADD `sequence` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE `emails` ADD `sequence` integer DEFAULT 0 NOT NULL;--> statement-breakpoint
-- Old rows are ordered by time, mail first. Each table keeps its own order even if the clock was set back.
CREATE TEMP TABLE `ordered` AS SELECT `kind`, `id`, row_number() OVER (ORDER BY `at`, `kind`, `id`) AS `sequence` FROM (
	SELECT 0 AS `kind`, `id`, max(`createdAt`) OVER (ORDER BY `id`) AS `at` FROM `emails`
	UNION ALL SELECT 1, `id`, max(`createdAt`) OVER (ORDER BY `id`) FROM `deliveries`
);--> statement-breakpoint
UPDATE `emails` SET `sequence` = `ordered`.`sequence` FROM `ordered` WHERE `kind` = 0 AND `ordered`.`id` = `emails`.`id`;--> statement-breakpoint
UPDATE `deliveries` SET `sequence` = `ordered`.`sequence` FROM `ordered` WHERE `kind` = 1 AND `ordered`.`id` = `deliveries`.`id`;--> statement-breakpoint
DROP TABLE `ordered`;
