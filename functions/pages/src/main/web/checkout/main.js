/** @import { Checkout } from "./types.js" */
/** @import { Text } from "./texts.js" */

import { byId, h, outLink, update } from "../common/dom.js";
import { keepFresh } from "../common/fresh.js";
import { icon, notice } from "../common/widgets.js";
import { Holdfast, HoldfastError } from "../holdfast.js";
import { details } from "./details.js";
import { applyLanguage, language, languageButtons, words } from "./language.js";
import { refundPanel } from "./refund.js";
import { stagePanel } from "./stage.js";
import { showTimeLeft, summary } from "./summary.js";
import { transferPanel } from "./transfer.js";
import { WalletPanel } from "./wallet.js";

const REFRESH_MS = 20_000;

const paymentId = location.pathname.split("/")[2] ?? "";
const token = new URLSearchParams(location.search).get("token") ?? "";
const api = new Holdfast({ apiUrl: "", token, timeoutMs: 15_000 });
const wallet = new WalletPanel(byId("wallet"), api, paymentId, async () => {
  await refresh();
  return trouble ? undefined : current();
});

/** @type {Checkout | undefined} */
let latest;
/** @type {Text | undefined} */
let trouble;
/** The device's clock may be wrong, and the deadline is the service's. */
let clockAheadMs = 0;
let asked = 0;
let answered = 0;

async function refresh() {
  if (trouble === "badLink") return;
  const turn = ++asked;
  try {
    /** @type {{ data: Checkout }} */
    const { data } = await api.request("GET", `/${paymentId}/checkout`);
    if (turn < answered) return;
    if (!latest) listen(data.socketUrl);
    latest = data;
    trouble = undefined;
    clockAheadMs = Date.now() - Date.parse(data.now);
  } catch (error) {
    if (!(error instanceof HoldfastError)) throw error;
    if (turn < answered) return;
    trouble = [400, 401, 403, 404].includes(error.status) ? "badLink" : "offline";
  }
  answered = turn;
  render();
}

/** An event only says that there is something new to fetch. @param {string} wsUrl */
function listen(wsUrl) {
  const live = new Holdfast({ apiUrl: "", wsUrl, token });
  live.on("payment-update", refresh);
  live.on("open", refresh);
  live.on("error", console.warn);
}

/** @param {Checkout} checkout */
function msLeft(checkout) {
  return Date.parse(checkout.expiresAt) - (Date.now() - clockAheadMs);
}

/** @returns {Checkout | undefined} with no way to pay after the deadline, even while the service is out of reach */
function current() {
  if (!latest || trouble === "badLink") return undefined;
  const checkout = { ...latest, now: "" };
  return checkout.pay && msLeft(checkout) <= 0 ? { ...checkout, stage: "expired", pay: null } : checkout;
}

function render() {
  const checkout = current();
  /** @type {(id: string, inputs: unknown, build: Parameters<typeof update>[2]) => void} */
  const part = (id, inputs, build) => update(byId(id), [language, inputs], build);
  part("title", null, () => {
    applyLanguage();
    return words("title");
  });
  part("languages", null, () => languageButtons(render));
  part("trouble", trouble, () => trouble && notice(trouble === "badLink" ? "bad" : "warn", words(trouble)));
  byId("checkout").hidden = !checkout;
  if (!checkout) return;

  const { stage, pay, shopUrl, refundAddress, refundAddresses, refundAddressMissingOn } = checkout;
  part("announcement", stage, () => words(stage));
  part("summary", checkout, () => summary(checkout));
  part("stage", checkout, () => stagePanel(checkout));
  part("transfer", [pay, checkout.due], () => transferPanel(checkout));
  part("details", checkout, () => details(checkout));
  part("refund", [refundAddress, refundAddresses, refundAddressMissingOn], () => refundPanel(checkout, api, refresh));
  part("footer", [shopUrl, !pay], () => [
    h("p", {}, icon("lock"), words("promise")),
    pay && shopUrl && outLink(shopUrl, { target: "_top" }, words("backToShop")),
  ]);
  wallet.show(checkout);
  if (pay) showTimeLeft(checkout, msLeft(checkout));
}

render();
setInterval(render, 1_000);
keepFresh(refresh, REFRESH_MS);
await refresh();
