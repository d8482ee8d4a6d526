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
