import type { JSX } from "preact";
import { usedGuessesOf } from "../../../runtime/used-guesses.js";
import { Badge, Table } from "../../../ui/index.js";
import { useCall } from "../call.js";
import { Link } from "../components/links.js";

const RISK_TONES = { high: "warning", medium: "info", low: "neutral" } as const;

/** The table's sentences mark code as Markdown does. */
function Sentence({ text }: { text: string }): JSX.Element {
  return <>{text.split("`").map((part, index) => (index % 2 === 1 ? <code>{part}</code> : part))}</>;
}

export function GuessTable(): JSX.Element {
  return (
    <Table
      label="Guesses about k-ID"
      rows={usedGuessesOf(useCall().world)}
      empty="No guesses. One appears when an outcome rests on something that k-ID does not publish."
      columns={[
        { header: "Risk", nowrap: true, cell: ({ risk }) => <Badge tone={RISK_TONES[risk]}>{risk}</Badge> },
        { header: "Guess", nowrap: true, cell: ({ id }) => <code>{id}</code> },
        { header: "What the mock assumes", cell: ({ summary }) => <Sentence text={summary} /> },
        { header: "Times", nowrap: true, cell: ({ count }) => count },
        {
          header: "Latest",
          nowrap: true,
          cell: ({ requestId }) => requestId && <Link to={`/calls/${requestId}`}>Call {requestId}</Link>,
        },
      ]}
    />
  );
}
