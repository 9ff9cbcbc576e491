/** @import * as Api from "../index.js" */
/** @import { Child } from "../common/dom.js" */
/** @import { Instruction, Page, ReviewItem, View } from "./types.js" */
import { h } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { notice } from "../common/widgets.js";
import { badge, figure, money, paymentLink, when } from "./format.js";
import { fundsPicture } from "./funds.js";
import { heading, nothing, panel, table } from "./parts.js";
import { get, list } from "./session.js";

/**
 * @typedef {{ rebuilding: boolean, funds: (Api.Funds & { inCustody: string, withdrawableFees: string })[] }} Stats
 * @typedef {{ network: string, isMonitoring: boolean, lagSeconds?: number | null, cursorBlock: number | null, error?: string }} Chain
 * @typedef {object} Solvency
 * @property {string | null} checkedAt
 * @property {boolean | null} solvent
 * @property {string[]} [problems]
 * @property {(Api.Asset & { owed: string, onChain: string, frozen: string, shortfall: string, paymentIds: string[] })[]} assets
 * @property {{ network: string, token: string, owed: string, reported: string | null }[]} [withShkeeper]
 */

/** @type {View} */
export async function overview() {
  /** @type {[Stats, Solvency, { chains: Chain[] }, Page<ReviewItem>, Page<Instruction>]} */
  const data = await Promise.all([
    get("/payments/stats"),
    get("/solvency"),
    get("/shkeeper/wallet-monitor/status"),
    list("/review"),
    list("/instructions"),
  ]);
  const [stats, solvency, poller, review, instructions] = data;
  const draw = () => [
    heading("Overview"),
    solvency.solvent === false && notice("bad", "The last audit found less money than is owed. See Solvency below."),
    stats.rebuilding && notice("warn", "The views are being rebuilt, so these figures may be too low."),
    waiting(review, instructions),
    panel(
      "Money in custody",
      stats.funds.length > 0
        ? h("div", { class: "assets" }, stats.funds.map(custody))
        : nothing("No payment has been made yet."),
    ),
    h("div", { class: "halves" }, solvencyPanel(solvency), pollerPanel(poller.chains)),
  ];
  return { data, draw };
}

/** @type {(review: Page<ReviewItem>, instructions: Page<Instruction>) => Child} */
function waiting(review, instructions) {
  /** @type {<Row>(label: string, place: string, page: Page<Row>, counts: (row: Row) => boolean) => HTMLElement} */
  function tile(label, place, page, counts) {
    const count = page.data.filter(counts).length;
    const look = count > 0 ? "card tile due" : "card tile";
    return h(
      "a",
      { class: look, href: `#/${place}` },
      h("span", {}, label),
      h("b", {}, `${count}${page.nextCursor ? "+" : ""}`),
    );
  }
  return h(
    "div",
    { class: "tiles" },
    tile(
      "Payouts to approve",
      "payouts?state=awaiting_approval",
      instructions,
      ({ state }) => state === "awaiting_approval",
    ),
    tile("Payouts to sign", "payouts?state=ready", instructions, ({ state }) => state === "ready"),
    tile("Open disputes", "disputes", review, ({ kind }) => kind === "dispute"),
    tile("Other things to review", "review", review, ({ kind }) => kind !== "dispute"),
  );
}

/** @param {Stats["funds"][number]} funds */
function custody(funds) {
  const { asset, inCustody, withdrawableFees } = funds;
  return h(
    "div",
    {},
    h("h3", { class: "muted" }, networkName(asset.network)),
    h("p", { class: "big" }, money(inCustody, asset.token)),
    fundsPicture({ ...funds, expected: "0", fees: withdrawableFees, released: "0", refunded: "0" }),
  );
}

/** @param {Solvency} solvency */
function solvencyPanel({ checkedAt, solvent, problems = [], assets, withShkeeper = [] }) {
  /** @param {{ token: string, network: string }} asset */
  const name = ({ token, network }) => `${token} on ${networkName(network)}`;
  const verdict =
    solvent === null ? badge("not_proven", "warn") : solvent ? badge("solvent", "good") : badge("shortfall");
  return panel(
    "Solvency",
    h("p", { class: "muted" }, verdict, checkedAt ? [" Audited ", when(checkedAt)] : " No audit has run yet."),
    problems.map((problem) => notice("warn", problem)),
    checkedAt &&
      table(
        assets.filter((line) => line.owed !== "0" || line.onChain !== "0" || line.frozen !== "0"),
        [
          ["Asset", name, "prose"],
          ["Owed", (line) => figure(line.owed), "number"],
          ["On chain", (line) => figure(line.onChain), "number"],
          [
            "Missing",
            (line) => (line.shortfall === "0" ? "None" : h("span", { class: "badge bad" }, figure(line.shortfall))),
            "number",
          ],
        ],
        "Nothing was owed.",
      ),
    assets.map((line) => [
      line.frozen !== "0" &&
        notice("bad", `${figure(line.frozen)} ${name(line)} is frozen, and is not counted as on chain.`),
      line.paymentIds.length > 0 &&
        notice(
          "bad",
          `Missing or frozen ${name(line)} is traced to`,
          line.paymentIds.map((id) => [" ", paymentLink(id)]),
        ),
    ]),
    withShkeeper.length > 0 &&
      table(
        withShkeeper,
        [
          ["Held by SHKeeper", name, "prose"],
          ["Owed", (line) => figure(line.owed), "number"],
          ["It reports", (line) => (line.reported ? figure(line.reported) : "No answer"), "number"],
        ],
        "",
      ),
  );
}

/** @param {Chain[]} chains */
function pollerPanel(chains) {
  /** @param {Chain} chain */
  function state({ error, isMonitoring, cursorBlock }) {
    if (error) return badge("unreachable", "bad");
    return isMonitoring ? badge("up_to_date", "good") : badge(cursorBlock === null ? "not_started" : "behind", "warn");
  }
  return panel(
    "Poller",
    table(
      chains,
      [
        ["Network", (chain) => networkName(chain.network)],
        ["State", state],
        ["Lag", ({ lagSeconds }) => typeof lagSeconds === "number" && `${lagSeconds} s`, "number"],
        ["Block", (chain) => chain.cursorBlock?.toLocaleString("en"), "number"],
      ],
      "No chain is enabled.",
    ),
    chains.map(({ error }) => error && notice("bad", error)),
  );
}
