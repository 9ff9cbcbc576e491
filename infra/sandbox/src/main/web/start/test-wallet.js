/**
 * Calls one of the sandbox's controls.
 * @type {(path: string, body?: unknown) => Promise<any>}
 */
export async function control(path, body = {}) {
  const answer = await (await fetch(`/sandbox/${path}`, { method: "POST", body: JSON.stringify(body) })).json();
  if (!answer.success) throw new Error(answer.message);
  return answer.data;
}

/**
 * An EIP-1193 provider. It starts on Ethereum, so that a page for any other chain has to switch it.
 * @type {(owner: "buyer" | "seller" | "escrow") => import("../common/wallets.js").Provider}
 */
export function testWallet(owner) {
  let chainId = "0x1";
  return {
    async request({ method, params = [] }) {
      if (method === "eth_chainId") return chainId;
      if (method !== "wallet_switchEthereumChain")
        return control("play/wallet", { owner, chainId: Number(chainId), method, params });
      ({ chainId } = /** @type {{ chainId: string }} */ (params[0]));
      return null;
    },
  };
}
