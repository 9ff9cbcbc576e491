// Browser wallets: found through EIP-6963, spoken to through EIP-1193.

/** @typedef {{ request(call: { method: string, params?: unknown[] }): Promise<any> }} Provider */
/** @typedef {{ name?: string, icon?: string, provider: Provider }} Wallet */
/** @typedef {{ chainId: number, to: string, data: string, value: string, nonce?: string }} Transaction */
/** @typedef {"declined" | "wrong_chain" | "wrong_account" | "wrong_nonce" | "reverted" | "not_mined"} Problem */

const USER_DECLINED = 4001;
const RECEIPT_PAUSE_MS = 1_500;
const RECEIPT_ATTEMPTS = 200;

export class WalletError extends Error {
  /** @param {Problem} problem @param {string} message */
  constructor(problem, message) {
    super(message);
    this.problem = problem;
  }
}

/** @param {(wallets: Wallet[]) => void} onChange called now, and whenever another wallet announces itself */
export function watchWallets(onChange) {
  /** @type {Map<string, Wallet>} */
  const announced = new Map();
  const tell = () => {
    // Many wallets' own browsers still offer only this older global.
    const provider = Reflect.get(window, "ethereum");
    onChange(announced.size > 0 || !provider ? [...announced.values()] : [{ provider }]);
  };
  addEventListener("eip6963:announceProvider", (event) => {
    const { info, provider } = /** @type {CustomEvent} */ (event).detail;
    const icon = `${info.icon}`.trim().startsWith("data:image/") ? info.icon : undefined;
    announced.set(info.uuid, { name: `${info.name}`, icon, provider });
    tell();
  });
  addEventListener("ethereum#initialized", tell);
  dispatchEvent(new Event("eip6963:requestProvider"));
  tell();
}

/** One account of a wallet, on one chain. */
export class Signer {
  #provider;

  /** @param {Provider} provider @param {string} account */
  constructor(provider, account) {
    this.#provider = provider;
    this.account = account;
  }

  /** @type {(wallet: Wallet, chainId: number, account?: string) => Promise<Signer>} */
  static async connect({ provider }, chainId, account) {
    /** @type {string[]} */
    const offered = await ask(provider, "eth_requestAccounts");
    const chosen = offered.find((address) => !account || address.toLowerCase() === account.toLowerCase());
    if (!chosen) throw new WalletError("wrong_account", `The wallet does not offer ${account ?? "an account"}.`);
    const signer = new Signer(provider, chosen);
    if (!(await signer.#isOn(chainId))) {
      await ask(provider, "wallet_switchEthereumChain", { chainId: hex(chainId) }).catch((error) => {
        throw error instanceof WalletError ? error : wrongChain(chainId);
      });
    }
    if (!(await signer.#isOn(chainId))) throw wrongChain(chainId);
    return signer;
  }

  /** @param {string} token */
  async balanceOf(token) {
    const data = `0x70a08231${this.account.slice(2).padStart(64, "0")}`;
    return BigInt(await ask(this.#provider, "eth_call", { to: token, data }, "latest"));
  }

  async nextNonce() {
    return BigInt(await ask(this.#provider, "eth_getTransactionCount", this.account, "pending"));
  }

  /** @type {(transaction: Transaction) => Promise<string>} its hash */
  async send({ chainId, to, data, value, nonce }) {
    if (!(await this.#isOn(chainId))) throw wrongChain(chainId);
    // Many wallets ignore a nonce that they are given, and under another one a payout could be paid twice.
    if (nonce !== undefined) {
      const next = await this.nextNonce();
      if (next !== BigInt(nonce)) {
        const message = `This must be signed with nonce ${BigInt(nonce)}, but the wallet's next nonce is ${next}.`;
        throw new WalletError("wrong_nonce", `${message} It was not sent.`);
      }
    }
    const transaction = { from: this.account, chainId: hex(chainId), to, data, value };
    return ask(this.#provider, "eth_sendTransaction", nonce === undefined ? transaction : { ...transaction, nonce });
  }

  /** @param {string} hash */
  async mined(hash) {
    for (let attempt = 0; attempt < RECEIPT_ATTEMPTS; attempt++) {
      const receipt = await ask(this.#provider, "eth_getTransactionReceipt", hash).catch(() => null);
      if (receipt && Number(receipt.status) === 1) return;
      if (receipt) throw new WalletError("reverted", `Transaction ${hash} failed on the chain.`);
      await new Promise((resolve) => setTimeout(resolve, RECEIPT_PAUSE_MS));
    }
    throw new WalletError("not_mined", `Transaction ${hash} has not been mined yet. It may still be.`);
  }

  /** @param {number} chainId */
  async #isOn(chainId) {
    return Number(await ask(this.#provider, "eth_chainId")) === chainId;
  }
}

/** @type {(provider: Provider, method: string, ...params: unknown[]) => Promise<any>} */
async function ask(provider, method, ...params) {
  try {
    return await provider.request({ method, params });
  } catch (failure) {
    // Wallets reject with plain objects.
    const { code, message } = Object(failure);
    throw code === USER_DECLINED
      ? new WalletError("declined", "Declined in the wallet.")
      : new Error(message ?? `${failure}`);
  }
}

/** @param {number} chainId */
function wrongChain(chainId) {
  return new WalletError("wrong_chain", `The wallet is not on chain ${chainId}. Add or select that network in it.`);
}

/** @param {number} number */
function hex(number) {
  return `0x${number.toString(16)}`;
}
