// Announces the test wallet to the checkout or the console, as a browser extension would.

import { testWallet } from "./test-wallet.js";

const detail = Object.freeze({
  info: { uuid: crypto.randomUUID(), name: "Test wallet", icon: "", rdns: "dev.holdfast.sandbox" },
  provider: testWallet(location.pathname === "/console" ? "escrow" : "buyer"),
});
const announce = () => dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail }));
addEventListener("eip6963:requestProvider", announce);
announce();
