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
		AND `sessions`.`ageVerification` ->> 'verifiedAge' = `verifications`.`finding` ->> '$.age.low';
