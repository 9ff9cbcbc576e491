import assert from "node:assert/strict";
import { on, once } from "node:events";
import { createRequire } from "node:module";
import { test } from "node:test";
import { Holdfast } from "../holdfast.js";

const { WebSocket, WebSocketServer } = createRequire(new URL("../../infra/", import.meta.url))("ws");

/** A client, and a server whose side of each connection the test plays. */
async function setUp(t, options) {
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  const peers = on(server, "peer");
  server.on("connection", (socket, request) => {
    const frames = on(socket, "message");
    const say = (event, data, more) => socket.send(JSON.stringify({ event, data, ...more }));
    server.emit("peer", {
      url: request.url,
      say,
      cut: () => socket.terminate(),
      update: (version, more) => say("payment-update", {}, { id: `e${version}`, stream: "s", version, ...more }),
      expect: async (frame) => assert.deepEqual(JSON.parse((await frames.next()).value[0]), frame),
    });
  });
  const wsUrl = `ws://127.0.0.1:${server.address().port}`;
  const client = new Holdfast({ apiUrl: "", wsUrl, WebSocket, token: "jwt", backoffMs: 1, ...options });
  t.after(() => {
    client.close();
    server.close();
  });
  const heard = [];
  client.on("payment-update", (_, message) => heard.push(message.id));
  const next = (name) => new Promise((resolve) => client.on(name, resolve));
  return { client, heard, next, accept: async () => (await peers.next()).value[0] };
}

async function greeted({ accept, next }) {
  const peer = await accept();
  await peer.expect({ action: "ping" });
  peer.say("pong", { cursor: "1" });
  await next("open");
  return peer;
}

test("live events that overtake a replay wait for it, and nothing comes twice or backwards", async (t) => {
  const world = await setUp(t);
  const first = await greeted(world);
  const subscribed = world.client.subscribe("order");
  await first.expect({ action: "subscribe", room: "request-order" });
  first.update(2);
  first.update(2, { room: "another" });
  first.say("subscribed", {});
  await subscribed;
  first.cut();

  const second = await world.accept();
  await second.expect({ action: "subscribe", room: "request-order" });
  second.update(4);
  second.say("subscribed", {});
  await second.expect({ action: "resume", since: "1" });
  second.update(5);
  for (const version of [1, 2, 3, 4]) second.update(version, { replayed: true });
  second.say("resumed", { nextPage: "p" });
  await second.expect({ action: "resume", since: "1", page: "p" });
  second.update(1, { id: "other", stream: "t", replayed: true });
  second.say("resumed", { cursor: "2", complete: true });
  await world.next("open");

  assert.deepEqual(world.heard, ["e2", "e3", "e4", "other", "e5"]);
  assert.equal(world.client.cursor, "2");
});

test("a heartbeat moves the cursor, and one that goes unanswered starts a new connection", async (t) => {
  const world = await setUp(t, { heartbeatMs: 1, timeoutMs: 1500 });
  const first = await greeted(world);
  await first.expect({ action: "ping" });
  first.say("pong", { cursor: "7" });

  await (await world.accept()).expect({ action: "resume", since: "7" });
});

test("an expired token is replaced by a fresh one", async (t) => {
  const tokens = ["old", "new"];
  const world = await setUp(t, { token: () => tokens.shift() });
  (await greeted(world)).say("error", { code: "token_expired", message: "Expired" });

  assert.equal((await world.accept()).url, "/?token=new");
});

test("an expired token that cannot be replaced ends the listening with an error", async (t) => {
  const world = await setUp(t);
  (await greeted(world)).say("error", { code: "token_expired", message: "Expired" });

  assert.equal((await world.next("error")).code, "token_expired");
  await assert.rejects(world.client.subscribe("order"), { code: "closed" });
});

test("a refused room fails its subscribe and is not asked for again", async (t) => {
  const world = await setUp(t);
  const first = await greeted(world);
  const subscribed = world.client.subscribe("theirs");
  await first.expect({ action: "subscribe", room: "request-theirs" });
  first.say("error", { code: "not_found", message: "No such room" });
  await assert.rejects(subscribed, { code: "not_found" });
  first.cut();

  await (await world.accept()).expect({ action: "resume", since: "1" });
});

test("a stored cursor that the server cannot use is a gap, not an endless reconnection", async (t) => {
  const world = await setUp(t, { since: "garbled" });
  const peer = await world.accept();
  await peer.expect({ action: "resume", since: "garbled" });
  peer.say("error", { code: "invalid_field", message: "Bad cursor" });
  await peer.expect({ action: "ping" });
  peer.say("pong", { cursor: "9" });

  await world.next("gap");
  assert.equal(world.client.cursor, "9");
});

test("a listener that throws is reported and stops no other", async (t) => {
  const world = await setUp(t);
  const peer = await greeted(world);
  world.client.on("payment-update", () => assert.fail("broken"));
  const later = world.next("payment-update");
  peer.update(1);

  assert.equal((await world.next("error")).message, "broken");
  assert.deepEqual(await later, {});
});

test("listening without a socket URL says what is missing", () => {
  assert.throws(() => new Holdfast({ apiUrl: "" }).on("open", () => {}), /wsUrl/);
});
