import { readSeedFile } from "../seed/file.js";
import { print } from "./terminal.js";

export function validate(file: string): void {
  print(JSON.stringify(readSeedFile(file), undefined, 2));
}
