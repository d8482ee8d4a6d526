import type { JSX } from "preact";
import { encode } from "uqr";

const QUIET_ZONE_MODULES = 4;
/** What the largest QR code holds at the lowest error correction. */
const MAX_BYTES = 2953;

/** Dark on white in both themes, since not every scanner reads an inverted code. */
export function QrCode({ value, label }: { value: string; label: string }): JSX.Element {
  if (Buffer.byteLength(value) > MAX_BYTES) return <p class="muted">This link is too long for a QR code.</p>;
  const { size, data } = encode(value, { ecc: "L", boostEcc: true, border: QUIET_ZONE_MODULES });
  return (
    <figure class="qr-code">
      <svg viewBox={`0 0 ${size} ${size}`} role="img" aria-label="QR code" shape-rendering="crispEdges">
        <rect width={size} height={size} fill="#fff" />
        <path d={data.map(rowPath).join("")} fill="#000" />
      </svg>
      <figcaption>{label}</figcaption>
    </figure>
  );
}

/** One rectangle for each run of dark modules. */
function rowPath(modules: readonly boolean[], y: number): string {
  const runs = modules.map(Number).join("").matchAll(/1+/g);
  return Array.from(runs, ({ index, 0: run }) => `M${index} ${y}h${run.length}v1H${index}z`).join("");
}
