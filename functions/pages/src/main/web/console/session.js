/** @import { Settings } from "./types.js" */

import { Memory } from "../common/fresh.js";
import { Holdfast } from "../holdfast.js";

/** Kept for this tab alone, and never in a cookie. */
export const token = new Memory("console-token");
export const api = new Holdfast({ apiUrl: "", token: () => token.value ?? "" });

/** @type {Settings} */
export let settings;
let clockAheadMs = 0;

/** Fails unless the token is an admin's. */
export async function openSession() {
  settings = await get("/console");
  clockAheadMs = Date.now() - Date.parse(settings.now);
}

/** By the service's clock. @param {string} time */
export function hasPassed(time) {
  return Date.parse(time) <= Date.now() - clockAheadMs;
}

/** @param {string} name @returns undefined where only a provider reads the chain */
export function network(name) {
  return settings.networks.find((known) => known.network === name);
}

/** @typedef {Record<string, string | number | null | undefined>} Query */

/** @type {(path: string, query?: Query) => Promise<any>} the whole answer */
export function list(path, query = {}) {
  const given = Object.entries(query).map(([name, value]) => [name, value ?? undefined]);
  return api.request("GET", path, { query: Object.fromEntries(given) });
}

/** @type {(path: string, query?: Query) => Promise<any>} */
export async function get(path, query) {
  return (await list(path, query)).data;
}

/** @type {(path: string, body?: unknown, idempotencyKey?: string) => Promise<any>} its data, with `pending` after a 202 */
export async function post(path, body, idempotencyKey) {
  const { data, pending } = await api.request("POST", path, { body, idempotencyKey });
  return { ...data, pending };
}

/** Has the screen fetched again. */
export function changed() {
  dispatchEvent(new Event("holdfast:changed"));
}
