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
CREATE UNIQUE INDEX `declarations_productId_unique` ON `declarations` (`productId`);