import { readFileSync } from "node:fs";
import { createSecureContext } from "node:tls";
import { fileCauseOf } from "./file-cause.js";
import type { Address } from "./listener.js";
import { messageOf, SetupError } from "./refusal.js";

function readPem(flag: string, file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new SetupError(`${flag}: cannot read ${file}: ${fileCauseOf(error)}.`);
  }
}

export function readTlsFiles(tlsCert: string | undefined, tlsKey: string | undefined): Address["tls"] {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined)
    throw new SetupError("Give both --tls-cert and --tls-key, or neither.");
  const tls = { cert: readPem("--tls-cert", tlsCert), key: readPem("--tls-key", tlsKey) };
  try {
    if (tls.cert.length === 0 || tls.key.length === 0) throw new Error("one is empty");
    createSecureContext(tls);
  } catch (error) {
    throw new SetupError(
      `${tlsCert} and ${tlsKey} are not a PEM certificate and its key (${messageOf(error)}).`,
    );
  }
  return tls;
}
