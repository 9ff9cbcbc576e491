// @ts-check
// Regenerates every committed contract artifact: `npm run compile` in infra/.
// Given a directory, it writes there instead, which is how a test compares the artifacts with their source.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import solc from "solc";

/**
 * @typedef {{ start: number, length: number }} Range
 * @typedef {{ object: string, immutableReferences?: Record<string, Range[]> }} Code
 * @typedef {{ abi: unknown[], evm: { bytecode: Code, deployedBytecode: Code } }} Contract
 * @typedef {{ severity: string, errorCode: string, formattedMessage: string }} Diagnostic
 */

const here = dirname(fileURLToPath(import.meta.url));
const outputRoot = process.argv[2] ?? join(here, "../..");

// The one warning let through: a later Solidity will reserve `at`, but the source pins its compiler.
const FUTURE_KEYWORD = "6335";

// Any change here moves the Teller, and so every deposit address.
const settings = {
  // Paris has no PUSH0, MCOPY or transient storage, so the same bytes run on every supported chain.
  evmVersion: "paris",
  optimizer: { enabled: true, runs: 10_000 },
  // Without a metadata hash, editing a comment leaves the bytecode as it was.
  metadata: { appendCBOR: false, bytecodeHash: "none" },
};
const outputs = [
  "abi",
  "evm.bytecode.object",
  "evm.deployedBytecode.object",
  "evm.deployedBytecode.immutableReferences",
];

/**
 * @param {string} directory
 * @returns {Map<string, Contract>} the deployable contracts written in that directory, by name
 */
function compile(directory) {
  const files = readdirSync(join(here, directory)).sort();
  const input = {
    language: "Solidity",
    sources: Object.fromEntries(
      files.map((file) => [file, { content: readFileSync(join(here, directory, file), "utf8") }]),
    ),
    settings: { ...settings, outputSelection: Object.fromEntries(files.map((file) => [file, { "*": outputs }])) },
  };
  /** @param {string} path */
  const readImport = (path) => ({ contents: readFileSync(join(here, "../node_modules", path), "utf8") });
  /** @type {{ errors?: Diagnostic[], contracts: Record<string, Record<string, Contract>> }} */
  const output = JSON.parse(solc.compile(JSON.stringify(input), { import: readImport }));

  const problems = (output.errors ?? []).filter((problem) => problem.errorCode !== FUTURE_KEYWORD);
  if (problems.length > 0) throw new Error(problems.map((problem) => problem.formattedMessage).join("\n"));
  const contracts = Object.values(output.contracts).flatMap((file) => Object.entries(file));
  return new Map(contracts.filter(([, contract]) => contract.evm.bytecode.object !== ""));
}

/**
 * @param {string} path
 * @param {object} artifact
 */
function write(path, artifact) {
  const file = join(outputRoot, path);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${JSON.stringify(artifact, null, 2)}\n`);
}

/** @param {Contract} contract */
function code({ evm }) {
  return { bytecode: `0x${evm.bytecode.object}`, deployedBytecode: `0x${evm.deployedBytecode.object}` };
}

const teller = compile("src/main/solidity").get("Teller");
if (!teller) throw new Error("src/main/solidity has no contract named Teller");
write("functions/evm/src/main/resources/dev/holdfast/evm/Teller.json", {
  abi: teller.abi,
  ...code(teller),
  immutableReferences: Object.values(teller.evm.deployedBytecode.immutableReferences ?? {})
    .flat()
    .map(({ start, length }) => ({ start, length }))
    .sort((a, b) => a.start - b.start),
  compiler: { version: solc.version(), ...settings },
});

for (const [name, contract] of compile("src/test/solidity")) {
  write(`infra/servers/src/main/resources/dev/holdfast/servers/${name}.json`, code(contract));
}
