import { invalidField } from "../../lib/parse.js";
import { quoted } from "../../lib/refusal.js";

/** What Brazil's register of taxpayers says of a number's holder. An irregular entry gives no age. */
export type CpfHolder = "adult" | "minor" | "irregular";

export const CPF_MINOR_AGE = 12;

/** k-ID's test numbers. */
export const TEST_CPFS: Readonly<Record<CpfHolder, readonly string[]>> = {
  adult: ["40442820135", "07691852312"],
  minor: ["12345678909"],
  irregular: ["40532176871", "01648527949", "98302514705", "05137518743"],
};

export function holderOfCpf(typed: string): CpfHolder {
  const digits = typed.replace(/[\s.-]/g, "");
  const holder = (Object.keys(TEST_CPFS) as CpfHolder[]).find((each) => TEST_CPFS[each].includes(digits));
  if (!holder) throw invalidField("cpf", `${quoted(typed)} is not one of k-ID's test numbers`);
  return holder;
}
