import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { fromBaseUnits, Holdfast, HoldfastError, toBaseUnits } from "../holdfast.js";

const HANG_UP = [];

/** A server that gives these [status, body] answers in turn. */
async function api(t, ...answers) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ url: request.url, headers: request.headers, body: await text(request) });
    const answer = answers.shift();
    if (answer === HANG_UP) request.socket.destroy();
    else response.writeHead(answer[0], { connection: "close" }).end(answer[1]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  const apiUrl = `http://127.0.0.1:${server.address().port}/`;
  return { requests, client: new Holdfast({ apiUrl, token: async () => "jwt\n", backoffMs: 1 }) };
}

test("an amount keeps all its digits, and text that looks like one is left alone", async (t) => {
  const notes = '"amount":{"amount":1}';
  const payment = `{"amount":{"amount":1234.567890123456789012,"currency":"USDT"},"notes":${JSON.stringify(notes)}}`;
  const { client } = await api(t, [200, `{"data":${payment}}`]);

  assert.deepEqual(await client.getPayment("p"), {
    amount: { amount: "1234.567890123456789012", currency: "USDT" },
    notes,
  });
});

test("amounts convert to base units and back without rounding", () => {
  assert.equal(toBaseUnits(" 97.500000000000000001 ", 18), 97_500000000000000001n);
  assert.equal(toBaseUnits("1.50000000", 6), 1_500000n);
  assert.equal(fromBaseUnits(97_500000000000000001n, 18), "97.500000000000000001");
  assert.equal(fromBaseUnits(100_000000n, 6), "100");
  assert.equal(fromBaseUnits(-5n, 6), "-0.000005");
  for (const bad of ["1.0000001", "1,5", "-1", "1e3", "", 0.1]) {
    assert.throws(() => toBaseUnits(bad, 6), { code: "invalid_amount" });
  }
});

test("a POST with an unknown outcome is repeated under the same key, and the next POST gets a new one", async (t) => {
  const done = [200, '{"data":{"state":"ready"}}'];
  const { client, requests } = await api(t, HANG_UP, [503, "{}"], done, done, done);

  assert.deepEqual(await client.release("p", { amount: "1" }), { state: "ready" });
  await client.release("p");
  await client.release("p", {}, { idempotencyKey: "mine" });

  const keys = requests.map(({ headers }) => headers["idempotency-key"]);
  assert.deepEqual(keys.slice(0, 3), Array(3).fill(keys[0]));
  assert.notEqual(keys[3], keys[0]);
  assert.equal(keys[4], "mine");
  assert.equal(requests[2].body, '{"amount":"1"}');
  assert.equal(requests[2].headers.authorization, "Bearer jwt");
});

test("when the retries run out, the error has the key to go on with", async (t) => {
  const { client, requests } = await api(t, HANG_UP, HANG_UP, [502, "<html>"]);

  const error = await client.cancel("p").catch((failure) => failure);

  assert.ok(error instanceof HoldfastError);
  assert.deepEqual([error.code, error.status], ["bad_answer", 502]);
  assert.equal(error.idempotencyKey, requests[0].headers["idempotency-key"]);
});

test("a refusal is not retried, and names its code and field", async (t) => {
  const { client, requests } = await api(t, [400, '{"code":"missing_field","message":"No buyer","field":"buyerId"}']);

  await assert.rejects(client.putOrder("a/b?", {}), { code: "missing_field", status: 400, field: "buyerId" });
  assert.deepEqual(
    requests.map(({ url }) => url),
    ["/api/payment/orders/a%2Fb%3F"],
  );
});

test("a list is followed through its pages", async (t) => {
  const { client, requests } = await api(t, [200, '{"data":[1],"nextCursor":"c+"}'], [200, '{"data":[2]}']);

  const all = [];
  for await (const payment of client.listPayments({ status: "all" })) all.push(payment);

  assert.deepEqual(all, [1, 2]);
  assert.equal(requests[1].url, "/api/payment?status=all&cursor=c%2B");
});

test("an aborted call ends with the caller's reason", async (t) => {
  const { client } = await api(t);

  await assert.rejects(client.getFunds("p", { signal: AbortSignal.abort() }), { name: "AbortError" });
});

test("what takes two admins says whether the second is still awaited", async (t) => {
  const [noted, done] = [202, 200].map((status) => [status, '{"data":{"id":"p"}}']);
  const { client, requests } = await api(t, noted, done, noted, noted);

  assert.deepEqual(await client.overrule("p", { reason: "Replaced" }), { id: "p", awaitsSecondAdmin: true });
  assert.equal((await client.overrule("p", { reason: "Replaced" })).awaitsSecondAdmin, false);
  assert.equal((await client.accept("p", { reason: "Agreed" })).awaitsSecondAdmin, true);
  assert.equal((await client.moveCustody({ wallet: "0x1", reason: "Stolen" })).awaitsSecondAdmin, true);
  assert.deepEqual(
    requests.map(({ url }) => url.replace("/api/payment", "")),
    ["/p/overrule", "/p/overrule", "/p/accept", "/custody/moves"],
  );
});

test("a refund address names a network only if one is given", async (t) => {
  const { client, requests } = await api(t, [200, "{}"], [200, "{}"]);

  await client.setRefundAddress("p", "0x1");
  await client.setRefundAddress("p", "0x2", { network: "ethereum" });

  assert.deepEqual(
    requests.map(({ body }) => JSON.parse(body)),
    [{ address: "0x1" }, { address: "0x2", network: "ethereum" }],
  );
});
