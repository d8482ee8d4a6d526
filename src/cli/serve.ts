import { startServer } from "../server.js";
import { bannerOf, jsonLineOf } from "./banner.js";
import type { Settings } from "./flags.js";
import { unusedSeedNote } from "./seed-note.js";
import { exitSoon, honourNohup, onStop } from "./shutdown.js";
import { complain, print } from "./terminal.js";

export async function serve({ options, json }: Settings): Promise<void> {
  const server = await startServer(options);
  onStop(["SIGINT", "SIGTERM"], () => void server.close().then(exitSoon));
  honourNohup();
  const note = unusedSeedNote(options);
  if (json && note) complain(note);
  print(json ? jsonLineOf(server) : bannerOf(server, options, note));
}
