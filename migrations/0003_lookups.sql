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
DELETE FROM `widgets` WHERE `productId` NOT IN (SELECT `id` FROM `products`);
