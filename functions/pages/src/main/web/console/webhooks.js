/** @import { Child } from "../common/dom.js" */
/** @import { Delivery, Page, Reconciler, View } from "./types.js" */
import { h } from "../common/dom.js";
import { notice } from "../common/widgets.js";
import { attempt, openDialog } from "./dialogs.js";
import { badge, paymentLink, railName, when } from "./format.js";
import { facts, heading, pager, panel, table, tabs } from "./parts.js";
import { get, list } from "./session.js";

/** @typedef {{ id: string, type: string, state: string, queuedAt: string, nextAttemptAt: string | null, attemptCount: number }} Outbound */

/** @type {View} */
export async function webhooks(place) {
  const show = place.query.get("show") ?? "inbox";
  const cursor = place.query.get("cursor");
  const top = () => [
    heading("Webhooks"),
    tabs("webhooks", "show", show, [
      ["inbox", "From providers"],
      ["waiting", "Not yet handled"],
      ["outbound", "To the marketplace"],
    ]),
  ];
  if (show === "outbound") {
    /** @type {Page<Outbound>} */
    const page = await list("/webhooks/outbound", { cursor });
    return {
      data: page,
      draw: () => [top(), h("div", { class: "card" }, outboundTable(page.data)), pager("webhooks", place, page)],
    };
  }
  /** @type {[Page<Delivery>, Reconciler]} */
  const data = await Promise.all([
    list("/webhooks/deliveries", { cursor, waiting: show === "waiting" ? "true" : undefined }),
    get("/shkeeper/auto-webhook/status"),
  ]);
  const [page, reconciler] = data;
  const draw = () => [
    top(),
    h("div", { class: "card" }, deliveryTable(page.data, "No webhooks here.")),
    pager("webhooks", place, page),
    reconcilerPanel(reconciler),
  ];
  return { data, draw };
}

/** @type {(deliveries: Delivery[], ifEmpty: string) => Child} */
export function deliveryTable(deliveries, ifEmpty) {
  return table(
    deliveries,
    [
      ["Received", (row) => when(row.receivedAt)],
      ["Event", (row) => [railName(row.provider), h("div", { class: "muted" }, row.event)], "prose"],
      ["Payment", (row) => row.paymentId && paymentLink(row.paymentId)],
      ["Outcome", (row) => badge(row.outcome ?? "waiting")],
      ["Action", (row) => inspectButton(() => inspectDelivery(row.id))],
    ],
    ifEmpty,
  );
}

/** @param {Outbound[]} deliveries */
function outboundTable(deliveries) {
  return table(
    deliveries,
    [
      ["Queued", (row) => when(row.queuedAt)],
      ["Event", (row) => row.type],
      ["State", (row) => badge(row.state)],
      ["Attempts", (row) => `${row.attemptCount}`, "number"],
      ["Next attempt", (row) => when(row.nextAttemptAt)],
      ["Action", (row) => inspectButton(() => inspectOutbound(row.id))],
    ],
    "None has been sent.",
  );
}

/** @param {() => Promise<void>} inspect */
function inspectButton(inspect) {
  return h("button", { type: "button", class: "button", click: () => attempt(inspect) }, "Inspect");
}

/** @param {string} id */
async function inspectDelivery(id) {
  const path = `/webhooks/deliveries/${encodeURIComponent(id)}`;
  /** @type {Delivery & { payload: unknown }} */
  const delivery = await get(path);
  openDialog({
    title: `Webhook from ${railName(delivery.provider)}`,
    verb: "Replay",
    content: [
      facts([
        ["Outcome", badge(delivery.outcome ?? "waiting")],
        ["Detail", delivery.detail],
        ["Attempts", `${delivery.attempts}`],
        ["Handled", when(delivery.handledAt)],
      ]),
      payload(delivery.payload),
      h("p", { class: "muted" }, "A replay handles it again. Money that is already booked is not booked twice."),
    ],
    submit: (_, send) => send(`${path}/replay`).then(() => "Replayed."),
  });
}

/** @param {string} id */
async function inspectOutbound(id) {
  const path = `/webhooks/outbound/${encodeURIComponent(id)}`;
  const delivery = await get(path);
  const last = delivery.attempts.at(-1);
  openDialog({
    title: `Webhook ${delivery.type}`,
    verb: "Send again",
    content: [facts([["Last answer", last && `${last.error ?? last.status}`]]), payload(delivery.payload)],
    submit: async (_, send) => `Sent again. It is now ${(await send(`${path}/redeliver`)).state}.`,
  });
}

/** @param {unknown} body */
function payload(body) {
  return h("pre", { class: "mono", tabindex: "0" }, typeof body === "string" ? body : JSON.stringify(body, null, 2));
}

/** @param {Reconciler} reconciler */
function reconcilerPanel({ providers }) {
  return panel(
    "Reconciler",
    table(
      providers,
      [
        ["Provider", (row) => railName(row.provider)],
        ["Last run", (row) => when(row.lastRunAt) ?? "Not yet"],
        ["Checked", (row) => `${row.checked ?? 0}`, "number"],
        ["Left", (row) => `${row.left ?? 0}`, "number"],
      ],
      "It has not run for any provider.",
    ),
    providers.flatMap((row) => row.problems ?? []).map((problem) => notice("warn", problem)),
  );
}
