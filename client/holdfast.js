// The client's entry point and its HTTP calls. index.d.ts describes the public interface.

/** @import * as Api from "./index.js" */
/** @import { Settings } from "./live.js" */

import { backoff, currentToken, HoldfastError, Live, parse } from "./live.js";

export { HoldfastError };

const DEFAULTS = { retries: 2, backoffMs: 500, timeoutMs: 35_000, heartbeatMs: 60_000 };
const WORTH_RETRYING = new Set([0, 429, 502, 503, 504]);

// The API's only numeric amount. Inside a JSON string these quotes would be escaped, so text cannot match.
const NUMERIC_AMOUNT = /("amount":\{"amount":)(\d[\d.]*)(?=[,}])/g;

/** @type {typeof Api.toBaseUnits} */
export function toBaseUnits(amount, decimals) {
  const [, whole, fraction = ""] = (typeof amount === "string" && /^(\d+)(?:\.(\d+))?$/.exec(amount.trim())) || [];
  if (whole === undefined || /[1-9]/.test(fraction.slice(decimals))) {
    throw new HoldfastError("invalid_amount", `${amount} is not a decimal string with at most ${decimals} decimals`);
  }
  return BigInt(whole + fraction.slice(0, decimals).padEnd(decimals, "0"));
}

/** @type {typeof Api.fromBaseUnits} */
export function fromBaseUnits(units, decimals) {
  if (units < 0n) return `-${fromBaseUnits(-units, decimals)}`;
  const one = 10n ** BigInt(decimals);
  const fraction = (units % one).toString().padStart(decimals, "0").replace(/0+$/, "");
  return fraction ? `${units / one}.${fraction}` : `${units / one}`;
}

/** @implements {Api.Holdfast} */
export class Holdfast {
  #settings;
  #live;

  /** @param {Api.Options} options */
  constructor(options) {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    if (typeof options.apiUrl !== "string") throw new TypeError("Holdfast needs an apiUrl");
    this.#settings = { ...DEFAULTS, ...Object.fromEntries(given), apiUrl: options.apiUrl };
    this.#live = new Live(this.#settings);
  }

  /** @type {Api.Holdfast["request"]} */
  async request(method, path, options = {}) {
    const verb = method.toUpperCase();
    const idempotencyKey = options.idempotencyKey ?? (verb === "POST" ? randomKey() : undefined);
    for (let attempt = 0; ; attempt++) {
      try {
        return await send(this.#settings, verb, path, { ...options, idempotencyKey });
      } catch (error) {
        if (!(error instanceof HoldfastError)) throw error;
        error.idempotencyKey = idempotencyKey;
        if (attempt >= this.#settings.retries || !WORTH_RETRYING.has(error.status)) throw error;
        await new Promise((resolve) => setTimeout(resolve, backoff(this.#settings, attempt)));
      }
    }
  }

  /** @type {(method: string, path: string[], options?: Api.CallOptions, body?: unknown) => Promise<any>} */
  async #call(method, path, options, body) {
    return (await this.request(method, joined(path), { ...options, body })).data;
  }

  /** For what can take two admins. @type {(path: string[], options: Api.CallOptions | undefined, body: unknown) => Promise<any>} */
  async #propose(path, options, body) {
    const { data, pending = false } = await this.request("POST", joined(path), { ...options, body });
    return { ...data, awaitsSecondAdmin: pending };
  }

  /** @type {Api.Holdfast["putOrder"]} */
  putOrder = (id, order, options) => this.#call("PUT", ["orders", id], options, order);
  /** @type {Api.Holdfast["getOrder"]} */
  getOrder = (id, options) => this.#call("GET", ["orders", id], options);
  /** @type {Api.Holdfast["createIntent"]} */
  createIntent = (intent, options) => this.#call("POST", ["intents"], options, intent);
  /** @type {Api.Holdfast["getPayment"]} */
  getPayment = (id, options) => this.#call("GET", [id], options);
  /** @type {Api.Holdfast["getFunds"]} */
  getFunds = (id, options) => this.#call("GET", [id, "funds"], options);
  /** @type {Api.Holdfast["reportTransaction"]} */
  reportTransaction = (paymentId, transactionHash, options) =>
    this.#call("POST", ["verify"], options, { paymentId, transactionHash });
  /** @type {Api.Holdfast["setRefundAddress"]} */
  setRefundAddress = (id, address, options) =>
    this.#call("PUT", [id, "refund-address"], options, { address, network: options?.network });
  /** @type {Api.Holdfast["cancel"]} */
  cancel = (id, options) => this.#call("POST", [id, "cancel"], options);
  /** @type {Api.Holdfast["confirmDelivery"]} */
  confirmDelivery = (id, options) => this.#call("POST", [id, "deliver"], options);
  /** @type {Api.Holdfast["dispute"]} */
  dispute = (id, reason, options) => this.#call("POST", [id, "dispute"], options, { reason });
  /** @type {Api.Holdfast["destinationChallenge"]} */
  destinationChallenge = (wallet, options) => this.#call("POST", ["destinations", "challenge"], options, wallet);
  /** @type {Api.Holdfast["setDestination"]} */
  setDestination = (proof, options) => this.#call("POST", ["destinations"], options, proof);
  /** @type {Api.Holdfast["release"]} */
  release = (id, payout, options) => this.#call("POST", [id, "release"], options, payout);
  /** @type {Api.Holdfast["refund"]} */
  refund = (id, payout, options) => this.#call("POST", [id, "refund"], options, payout);
  /** @type {Api.Holdfast["confirmRelease"]} */
  confirmRelease = (id, txHash, options) => this.#call("POST", [id, "release", "confirm"], options, { txHash });
  /** @type {Api.Holdfast["confirmRefund"]} */
  confirmRefund = (id, txHash, options) => this.#call("POST", [id, "refund", "confirm"], options, { txHash });
  /** @type {Api.Holdfast["getInstruction"]} */
  getInstruction = (id, options) => this.#call("GET", ["instructions", id], options);
  /** @type {Api.Holdfast["accept"]} */
  accept = (id, acceptance, options) => this.#propose([id, "accept"], options, acceptance);
  /** @type {Api.Holdfast["overrule"]} */
  overrule = (id, overruling, options) => this.#propose([id, "overrule"], options, overruling);
  /** @type {Api.Holdfast["moveCustody"]} */
  moveCustody = (move, options) => this.#propose(["custody", "moves"], options, move);

  /** @type {Api.Holdfast["listPayments"]} */
  async *listPayments(query, options) {
    /** @type {string | undefined} */
    let cursor;
    do {
      const page = await this.request("GET", "", { ...options, query: { ...query, cursor } });
      yield* page.data;
      cursor = page.nextCursor;
    } while (cursor);
  }

  /** @type {Api.Holdfast["on"]} */
  on = (name, listener) => this.#live.on(name, listener);
  /** @type {Api.Holdfast["subscribe"]} */
  subscribe = (purchaseRequestId) => this.#live.subscribe(`request-${purchaseRequestId}`);
  /** @type {Api.Holdfast["unsubscribe"]} */
  unsubscribe = (purchaseRequestId) => this.#live.unsubscribe(`request-${purchaseRequestId}`);
  close = () => this.#live.close();

  get cursor() {
    return this.#live.cursor;
  }
}

/** @type {(settings: Settings, method: string, path: string, options: Api.RequestOptions) => Promise<unknown>} */
async function send(settings, method, path, { body, query = {}, idempotencyKey, signal }) {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) if (value !== undefined) search.set(name, `${value}`);
  const base = settings.apiUrl.trim().replace(/(\/api\/payment)?\/*$/, "/api/payment");
  const url = `${base}${path}${`${search}` && (path.includes("?") ? "&" : "?")}${search}`;
  const token = await currentToken(settings);
  const headers = new Headers(token ? { authorization: `Bearer ${token}` } : {});
  if (idempotencyKey) headers.set("idempotency-key", idempotencyKey);
  if (body !== undefined) headers.set("content-type", "application/json");
  const payload = JSON.stringify(body);
  const timeout = AbortSignal.timeout(settings.timeoutMs);
  let response;
  let text;
  try {
    response = await fetch(url, {
      method,
      headers,
      body: payload,
      signal: AbortSignal.any([timeout, signal ?? timeout]),
    });
    text = await response.text();
  } catch (cause) {
    signal?.throwIfAborted();
    throw new HoldfastError("no_answer", `${method} ${path} got no answer, so its outcome is unknown`, { cause });
  }
  if (response.ok && response.headers.get("content-type")?.startsWith("text/csv")) return text;
  const answer = parse(text.replace(NUMERIC_AMOUNT, '$1"$2"'));
  if (response.ok && answer) return response.status === 202 ? { ...answer, pending: true } : answer;
  const { status } = response;
  const message = answer?.message ?? `${method} ${path} answered ${status}, and not as the API does`;
  throw new HoldfastError(answer?.code ?? "bad_answer", message, { status, field: answer?.field });
}

/** @param {string[]} segments */
function joined(segments) {
  return `/${segments.map(encodeURIComponent).join("/")}`;
}

/** `crypto.randomUUID` is missing on pages served without TLS. */
function randomKey() {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(16)).join("-");
}
