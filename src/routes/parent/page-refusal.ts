import { Refusal } from "../../lib/refusal.js";

/** A refusal worded for a parent or a player, with the heading of its page. */
export class PageRefusal extends Refusal {
  constructor(
    status: number,
    readonly title: string,
    text: string,
  ) {
    super(status, "INVALID_INPUT", text);
  }
}
