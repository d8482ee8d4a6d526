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
	WHERE `productId` NOT IN (SELECT `id` FROM `products`);
