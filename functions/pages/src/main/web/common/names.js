/** @type {Record<string, [name: string, tokenStandard?: string]>} as wallets and exchanges list them */
const NETWORKS = {
  arbitrum: ["Arbitrum One"],
  avalanche: ["Avalanche C-Chain"],
  bsc: ["BNB Smart Chain", "BEP-20"],
  ethereum: ["Ethereum", "ERC-20"],
  optimism: ["OP Mainnet"],
  tron: ["Tron", "TRC-20"],
};

/** @param {string} network */
export function networkName(network) {
  return NETWORKS[network]?.[0] ?? network.charAt(0).toUpperCase() + network.slice(1);
}

/** @param {string} network */
export function networkWithStandard(network) {
  const standard = NETWORKS[network]?.[1];
  return standard ? `${networkName(network)} (${standard})` : networkName(network);
}

/** @param {string} hash */
export function shortened(hash) {
  return hash.length > 18 ? `${hash.slice(0, 8)}…${hash.slice(-6)}` : hash;
}
