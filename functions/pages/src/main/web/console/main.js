/** @import { View } from "./types.js" */

import { byId, fill, h, update } from "../common/dom.js";
import { keepFresh } from "../common/fresh.js";
import { notice } from "../common/widgets.js";
import { Holdfast, HoldfastError } from "../holdfast.js";
import { overview } from "./overview.js";
import { payment } from "./payment.js";
import { payments } from "./payments.js";
import { payouts } from "./payouts.js";
import { disputes, review } from "./review.js";
import { openSession, settings, token } from "./session.js";
import { signInForm } from "./sign-in.js";
import { webhooks } from "./webhooks.js";

const REFRESH_MS = 15_000;
/** Lists run a moment behind the journal, and events come in bursts. */
const SETTLE_MS = 700;

/** @type {Record<string, [string, View]>} */
const SECTIONS = {
  overview: ["Overview", overview],
  payments: ["Payments", (place) => (place.id ? payment(place) : payments(place))],
  payouts: ["Payouts", payouts],
  disputes: ["Disputes", disputes],
  review: ["Review", review],
  webhooks: ["Webhooks", webhooks],
};

let turns = 0;
let isLoading = false;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let soon;

/** A link signs in with `#token=JWT&to=/payments`. A fragment reaches no server, and is taken out of the history. */
function takeToken() {
  const given = new URLSearchParams(location.hash.slice(1));
  if (!given.has("token")) return false;
  token.value = given.get("token");
  history.replaceState(null, "", `#${given.get("to") ?? "/overview"}`);
  return true;
}

async function show() {
  if (!token.value) return;
  const turn = ++turns;
  const address = location.hash;
  const [path = "", search] = address.split("?");
  const [, name = "", id = ""] = path.split("/");
  const [title, view] = (Object.hasOwn(SECTIONS, name) && SECTIONS[name]) || ["Overview", overview];
  document.title = `${title} · Holdfast`;
  update(byId("sections"), title, () =>
    Object.entries(SECTIONS).map(([key, [label]]) =>
      h("a", { href: `#/${key}`, "aria-current": label === title && "page" }, label),
    ),
  );
  isLoading = true;
  try {
    const { data, draw } = await view({ id: encodeURIComponent(id), query: new URLSearchParams(search) });
    if (turn !== turns) return;
    keepingFolds(() => update(byId("view"), [address, data], draw));
    fill(byId("trouble"));
  } catch (error) {
    if (turn === turns) showTrouble(error);
  } finally {
    if (turn === turns) isLoading = false;
  }
}

/** @param {() => void} redraw */
function keepingFolds(redraw) {
  const folds = () => [...byId("view").querySelectorAll("details")];
  const open = new Set(folds().flatMap((fold) => (fold.open ? [fold.id] : [])));
  redraw();
  for (const fold of folds()) fold.open = open.has(fold.id);
}

function showSoon() {
  if (soon) return;
  soon = setTimeout(() => {
    soon = undefined;
    if (isLoading) showSoon();
    else void show();
  }, SETTLE_MS);
}

/** @param {unknown} error */
function showTrouble(error) {
  if (!(error instanceof HoldfastError)) throw error;
  if (error.status === 401 || error.status === 403)
    askForToken(error.status === 403 ? "That token is not an admin's." : error.message);
  else fill(byId("trouble"), notice("bad", error.message));
}

/** @param {string} [why] */
function askForToken(why) {
  token.value = null;
  for (const id of ["search", "account", "sections", "trouble"]) fill(byId(id));
  fill(byId("view"), signInForm(why));
}

function drawHeader() {
  const label = "Search by id, ref, order, address or hash";
  const input = h("input", { type: "search", placeholder: label, "aria-label": label, spellcheck: "false" });
  /** @param {Event} event */
  function submit(event) {
    event.preventDefault();
    location.hash = `/payments?${new URLSearchParams({ q: input.value.trim() })}`;
  }
  function signOut() {
    token.value = null;
    location.reload();
  }
  fill(byId("search"), h("form", { role: "search", submit }, input));
  fill(
    byId("account"),
    h("span", { class: "muted" }, settings.adminId),
    h("button", { class: "plain", click: signOut }, "Sign out"),
  );
}

function listen() {
  const live = new Holdfast({ apiUrl: "", wsUrl: settings.socketUrl, token: token.value ?? "" });
  const news = /** @type {const} */ ([
    "open",
    "payment-created",
    "payment-update",
    "payout-created",
    "payout-updated",
    "payout-completed",
  ]);
  for (const name of news) live.on(name, showSoon);
  live.on("error", console.warn);

  // Only an order's own room hears of its money arriving.
  let followed = "";
  addEventListener("holdfast:follow", (event) => {
    const order = /** @type {CustomEvent<string>} */ (event).detail;
    if (order === followed) return;
    if (followed) live.unsubscribe(followed);
    followed = order;
    live.subscribe(order).catch(console.warn);
  });
}

async function start() {
  if (!token.value) return askForToken();
  await openSession();
  drawHeader();
  listen();
  addEventListener("hashchange", () => {
    update(byId("view"), null, () => []);
    void show();
  });
  addEventListener("holdfast:changed", () => show().then(showSoon));
  keepFresh(showSoon, REFRESH_MS);
  await show();
}

addEventListener("hashchange", () => takeToken() && location.reload());
takeToken();
await start().catch(showTrouble);
