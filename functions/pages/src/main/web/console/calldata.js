// Reads what a wallet is about to sign from the bytes themselves, and holds it against the instructions.

/** @import { Instruction, Network } from "./types.js" */
import { toBaseUnits } from "../holdfast.js";

/**
 * @typedef {Instruction["transactions"][number]} Transaction
 * @typedef {{ id?: string, token: string, recipient: string, units: bigint }} Payout
 * @typedef {{ kind: "approve", token: string, spender: string, units: bigint }
 *   | { kind: "pay", payouts: Payout[], fee?: Payout }
 *   | { kind: "void", ids: string[] }
 *   | { kind: "sweep" | "nothing" | "unknown" }} Call
 */

const WORD = 64;

/** @type {(transaction: Transaction) => Call} addresses are in lower case */
export function decode(transaction) {
  const data = transaction.data.toLowerCase();
  const to = transaction.to.toLowerCase();
  /** @param {number} index */
  function word(index) {
    const digits = data.slice(10 + index * WORD, 10 + (index + 1) * WORD);
    if (digits.length < WORD) throw new RangeError("The calldata is cut short");
    return digits;
  }
  const number = (/** @type {number} */ index) => BigInt(`0x${word(index)}`);
  const address = (/** @type {number} */ index) => `0x${word(index).slice(-40)}`;
  const id = (/** @type {number} */ index) => word(index).replace(/^0{40}/, "");
  /** @type {(argument: number, width: number) => number[]} the first word of each element */
  function elements(argument, width) {
    const start = Number(number(argument)) / 32;
    const length = Number(number(start));
    word(start + length * width);
    return Array.from({ length }, (_, index) => start + 1 + index * width);
  }

  try {
    switch (data.slice(0, 10)) {
      case "0x":
        return { kind: to === transaction.from.toLowerCase() ? "nothing" : "unknown" };
      case "0x095ea7b3": // approve(address,uint256)
        return { kind: "approve", token: to, spender: address(0), units: number(1) };
      case "0xa9059cbb": // transfer(address,uint256)
        return { kind: "pay", payouts: [{ token: to, recipient: address(0), units: number(1) }] };
      case "0xc219a14d": // transferFromWithReferenceAndFee(address,address,uint256,bytes,uint256,address)
        return {
          kind: "pay",
          payouts: [{ token: address(0), recipient: address(1), units: number(2) }],
          fee: { token: address(0), recipient: address(5), units: number(4) },
        };
      case "0xd5d9345c": // pay((bytes32,address)[],(bytes32,address,address,uint256,uint256)[])
        return {
          kind: "pay",
          payouts: elements(1, 5).map((at) => ({
            id: id(at),
            token: address(at + 1),
            recipient: address(at + 2),
            units: number(at + 3),
          })),
        };
      case "0x754e1873": // void(bytes32[])
        return { kind: "void", ids: elements(0, 1).map(id) };
      case "0x19b9062c": // sweep((bytes32,address)[])
        return { kind: "sweep" };
      default:
        return { kind: "unknown" };
    }
  } catch {
    return { kind: "unknown" };
  }
}

/**
 * @param {Transaction[]} transactions
 * @param {Instruction[]} instructions
 * @param {Network} network
 * @returns {string | false} why the transactions must not be signed
 */
export function objection(transactions, instructions, network) {
  const calls = transactions.map(decode);
  if (calls.length === 0) return "There is nothing to sign.";
  if (calls.some((call) => call.kind === "unknown")) return "The console cannot read one of these transactions.";
  if (transactions.some(({ chainId, value }) => chainId !== network.chainId || BigInt(value) !== 0n)) {
    return "A transaction is for another chain, or sends the chain's own coin.";
  }

  const paying = calls.filter((call) => call.kind === "pay");
  const payouts = paying.flatMap((call) => call.payouts);
  const meant = instructions.filter(({ state }) => state !== "cancelling");
  if (
    payouts.length !== meant.length ||
    !meant.every((instruction) => payouts.some((payout) => pays(payout, instruction, network)))
  ) {
    return "What the transactions pay differs from the instruction.";
  }
  const voided = calls.flatMap((call) => (call.kind === "void" ? call.ids : []));
  if (
    !voided.every((id) =>
      instructions.some((instruction) => instruction.id === id && instruction.state === "cancelling"),
    )
  ) {
    return "A transaction voids a payout that is not being cancelled.";
  }

  const spent = [...payouts, ...paying.flatMap((call) => call.fee ?? [])];
  const payer = transactions[calls.findIndex((call) => call.kind === "pay")]?.to.toLowerCase();
  const needed = (/** @type {string} */ token) =>
    spent.reduce((sum, part) => (part.token === token ? sum + part.units : sum), 0n);
  const tooWide = calls.some(
    (call) => call.kind === "approve" && (call.spender !== payer || call.units > needed(call.token)),
  );
  return tooWide && "An approval is for more than this payout, or for another contract.";
}

/** @type {(payout: Payout, instruction: Instruction, network: Network) => boolean} */
function pays(payout, { id, method, asset, recipient, netAmount }, network) {
  return (
    payout.id === (method === "teller" ? id : undefined) &&
    payout.token === network.tokens.find(({ token }) => token === asset.token)?.address.toLowerCase() &&
    payout.recipient === recipient.toLowerCase() &&
    payout.units === toBaseUnits(netAmount, asset.decimals)
  );
}
