// Only types come from kid-mock, so the service runs against k-ID without it.
import type { AgeGateCheckRequest, AgeGateCheckResponse, ErrorBody } from "kid-mock";

export class KidError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Calls k-ID with the Account System Product's key, on behalf of a game. */
export class KidClient {
  constructor(
    private readonly apiUrl: string,
    private readonly apiKey: string,
  ) {}

  checkAge(gameId: string, player: AgeGateCheckRequest): Promise<AgeGateCheckResponse> {
    return this.post(gameId, "/age-gate/check", player);
  }

  async mailParent(gameId: string, challengeId: string, email: string): Promise<void> {
    await this.post(gameId, "/challenge/send-email", { challengeId, email });
  }

  private async post<Answer>(gameId: string, path: string, body: object): Promise<Answer> {
    const response = await fetch(this.apiUrl + path, {
      method: "POST",
      headers: {
        Authorization: `Bearer ${this.apiKey}`,
        "Kid-Target-Product-Id": gameId,
        "Content-Type": "application/json",
      },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(10_000),
    });
    if (response.ok) return (await response.json()) as Answer;
    // An error may have no body, so only its status can be relied on.
    const error = (await response.json().catch(() => undefined)) as ErrorBody | undefined;
    throw new KidError(response.status, error?.errorMessage ?? response.statusText);
  }
}
