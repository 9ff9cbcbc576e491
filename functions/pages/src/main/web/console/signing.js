/** @import { Child } from "../common/dom.js" */
/** @import { Wallet } from "../common/wallets.js" */
/** @import { Payout, Transaction } from "./calldata.js" */
/** @import { Action } from "./parts.js" */
/** @import { Instruction, Network } from "./types.js" */

import { fill, h } from "../common/dom.js";
import { networkName } from "../common/names.js";
import { Signer, watchWallets } from "../common/wallets.js";
import { notice } from "../common/widgets.js";
import { fromBaseUnits } from "../holdfast.js";
import { decode, objection } from "./calldata.js";
import { attempt, choiceField, openDialog } from "./dialogs.js";
import { money, paymentLink } from "./format.js";
import { blockerText, chosenBy } from "./gate.js";
import { facts } from "./parts.js";
import { get, network, post } from "./session.js";

/** @type {Wallet[]} */
let wallets = [];
watchWallets((found) => {
  wallets = found;
});

/**
 * Shows what the instruction's transactions do, and sends them through a wallet. The page may be minutes old, so the
 * service is asked again now and before each transaction.
 * @param {string} id
 */
export async function sign(id) {
  /** @type {Instruction} */
  const instruction = await get(`/instructions/${id}`);
  const chain = chainOf(instruction);
  const { transactions, kind, state } = instruction;
  const progress = h("div", { role: "status" });
  const hasNonce = transactions.some(({ nonce }) => nonce !== undefined);
  openDialog({
    title: state === "cancelling" ? `Cancel this ${kind} on the chain` : `Sign this ${kind}`,
    verb: "Sign with wallet",
    blocked:
      blockerText(instruction) ||
      objection(transactions, [instruction], chain) ||
      (wallets.length === 0 && "This browser has no wallet."),
    content: [
      transactions.length > 0 && decoded(transactions, chain),
      state !== "cancelling" && facts([["Chosen by", chosenBy(instruction)]]),
      hasNonce &&
        notice(
          "warn",
          "Check the nonce in the wallet, and send nothing else from it meanwhile. Under another nonce this could pay twice.",
        ),
      wallets.length > 1 &&
        choiceField(
          "Wallet",
          "wallet",
          wallets.map(({ name }, index) => [`${index}`, name ?? "Wallet"]),
        ),
      progress,
    ],
    async submit({ wallet = "0" }) {
      const signer = await Signer.connect(
        /** @type {Wallet} */ (wallets[Number(wallet)]),
        chain.chainId,
        transactions[0]?.from,
      );
      const tell = (/** @type {string} */ text) => fill(progress, notice("info", text));
      const hash = await alone(() => send(signer, instruction, tell)).finally(() => fill(progress));
      if (state !== "cancelling" && kind !== "fee") {
        // It is mined, so a failure to report it must not read as a failure to pay. The poller finds it too.
        await post(`/${instruction.paymentId}/${kind}/confirm`, { txHash: hash }).catch(console.warn);
      }
      return "Sent. It counts once its block is final.";
    },
  });
}

/**
 * Two requests that wait in a wallet together would both have passed the nonce check. The lock spans all tabs.
 * @type {(signing: () => Promise<string>) => Promise<string>}
 */
async function alone(signing) {
  return navigator.locks.request("holdfast:signing", { ifAvailable: true }, (lock) => {
    if (!lock) throw new Error("Another payout is being signed in this browser. Finish or decline it first.");
    return signing();
  });
}

/** @type {(signer: Signer, instruction: Instruction, tell: (text: string) => void) => Promise<string>} the last hash */
async function send(signer, { id, state, transactions }, tell) {
  let hash = "";
  for (const [index, transaction] of transactions.entries()) {
    // After an interruption, a preparing step may have used its nonce already.
    const prepares = index < transactions.length - 1;
    if (prepares && transaction.nonce !== undefined && BigInt(transaction.nonce) < (await signer.nextNonce())) continue;
    /** @type {Instruction} */
    const fresh = await get(`/instructions/${id}`);
    if (fresh.blocker) throw new Error(`Nothing more was sent. ${blockerText(fresh)}`);
    if (fresh.state !== state || JSON.stringify(fresh.transactions) !== JSON.stringify(transactions)) {
      throw new Error("The instruction has changed, so nothing more was sent. Close this and look again.");
    }
    const step = `Step ${index + 1} of ${transactions.length}`;
    tell(`${step}: confirm in the wallet.`);
    hash = await signer.send(transaction);
    tell(`${step}: waiting for it to be mined.`);
    await signer.mined(hash);
  }
  return hash;
}

/**
 * One batch for each escrow wallet and network that has Teller payouts to sign.
 * @type {(instructions: Instruction[], reload: () => Promise<Instruction[]>) => Action[]}
 */
export function batchActions(instructions, reload) {
  return [...batchesOf(instructions)].map(([key, batch]) => {
    const { asset } = /** @type {Instruction} */ (batch[0]);
    async function run() {
      const fresh = await reload();
      const leftOut = fresh.filter(
        (other) => isBatchable(other) && other.blocker && other.asset.network === asset.network,
      );
      await offerBatch(batchesOf(fresh).get(key) ?? [], leftOut, chainOf({ asset }));
    }
    return { label: `Safe batch: ${batch.length} on ${networkName(asset.network)}`, run: () => attempt(run) };
  });
}

/** @param {Instruction} instruction */
function isBatchable({ state, method }) {
  return state === "ready" && method === "teller";
}

/** One payout that reverts would take the whole batch with it, so those with a blocker are in none. @param {Instruction[]} instructions */
function batchesOf(instructions) {
  /** @type {Map<string, Instruction[]>} */
  const batches = new Map();
  for (const instruction of instructions.filter((each) => isBatchable(each) && !each.blocker)) {
    const key = `${instruction.asset.network} ${instruction.transactions.at(-1)?.to}`;
    batches.set(key, [...(batches.get(key) ?? []), instruction]);
  }
  return batches;
}

/** @type {(instructions: Instruction[], leftOut: Instruction[], chain: Network) => Promise<void>} */
async function offerBatch(instructions, leftOut, chain) {
  const title = "Download a Safe batch";
  const omissions = leftOut.map((instruction) =>
    notice(
      "warn",
      `Left out: the ${instruction.kind} of `,
      paymentLink(instruction.paymentId),
      ". ",
      blockerText(instruction),
    ),
  );
  if (instructions.length === 0)
    return openDialog({ title, content: omissions, blocked: "Nothing here can be paid now." });
  const build = () => post("/instructions/batch", { instructionIds: instructions.map(({ id }) => id) });
  const { transactions, safeFile } = await build();
  /** @type {Transaction[]} what is shown and checked is the file itself */
  const inFile = safeFile.transactions.map((/** @type {Transaction} */ call) => ({
    ...call,
    from: transactions[0].from,
    chainId: Number(safeFile.chainId),
  }));
  openDialog({
    title,
    verb: "Download",
    blocked: objection(inFile, instructions, chain),
    content: [omissions, decoded(inFile, chain)],
    async submit() {
      // The dialog may have stood open for long.
      if (JSON.stringify((await build()).transactions) !== JSON.stringify(transactions)) {
        throw new Error("The batch has changed. Close this and look again.");
      }
      const href = URL.createObjectURL(new Blob([JSON.stringify(safeFile, null, 2)], { type: "application/json" }));
      h("a", { href, download: `holdfast-${chain.network}-${safeFile.createdAt}.json` }).click();
      return "Import the file into Safe's Transaction Builder.";
    },
  });
}

/** @param {Pick<Instruction, "asset">} instruction */
function chainOf({ asset }) {
  const chain = network(asset.network);
  if (!chain) throw new Error(`${networkName(asset.network)} is not enabled.`);
  return chain;
}

/** @type {(transactions: Transaction[], chain: Network) => Child} */
function decoded(transactions, chain) {
  const steps = transactions.map((transaction) =>
    h(
      "li",
      {},
      describe(transaction, chain),
      h(
        "small",
        { class: "muted" },
        transaction.nonce !== undefined && h("b", {}, `Nonce ${BigInt(transaction.nonce)} · `),
        "Calls ",
        h("span", { class: "mono" }, transaction.to),
      ),
    ),
  );
  return [
    facts([
      ["Network", `${networkName(chain.network)} (chain ${chain.chainId})`],
      ["From", h("span", { class: "mono" }, transactions[0]?.from)],
    ]),
    h("h3", {}, "Decoded from the calldata"),
    h("ol", { class: "steps" }, steps),
  ];
}

/** @type {(transaction: Transaction, chain: Network) => Child} */
function describe(transaction, chain) {
  /** @param {{ token: string, units: bigint }} part */
  function amount({ token, units }) {
    const known = chain.tokens.find(({ address }) => address.toLowerCase() === token);
    return h("b", {}, known ? money(fromBaseUnits(units, known.decimals), known.token) : `${units} units of ${token}`);
  }
  /** @type {(verb: string, payout: Payout) => Child} */
  const paying = (verb, payout) =>
    h("p", {}, verb, amount(payout), " to ", h("b", { class: "mono" }, payout.recipient));
  const call = decode(transaction);
  switch (call.kind) {
    case "approve":
      return h("p", {}, "Allow ", amount(call), " to be spent by ", h("span", { class: "mono" }, call.spender));
    case "pay":
      return [
        call.payouts.map((payout) => paying("Pay ", payout)),
        call.fee && call.fee.units > 0n && paying("Pay a fee of ", call.fee),
      ];
    case "void":
      return h("p", {}, `Make sure that ${call.ids.join(", ")} can never pay`);
    case "sweep":
      return h("p", {}, "Move the deposit into the escrow wallet");
    case "nothing":
      return h("p", {}, "Use up this nonce, so that the payout cannot be sent");
    case "unknown":
      return h("p", {}, `An unknown call, ${transaction.data.slice(0, 10)}`);
  }
}
