import { get } from "node:http";
import { afterAll, beforeAll, expect, test } from "vitest";
import { eddyline } from "../support/command-line.ts";
import { servePlayground } from "../support/playground.ts";

let server;
beforeAll(async () => {
  server = await servePlayground();
});
afterAll(() => server?.close());

/** Unlike fetch, this sends the path as it is written. */
const statusOf = (path) =>
  new Promise((resolve) => get(server.url, { path }, (response) => resolve(response.resume().statusCode)));

test("serves the playground on loopback", async () => {
  expect(new URL(server.url).hostname).toBe("127.0.0.1");
  expect(await (await fetch(`${server.url}?from=here`)).text()).toContain("<title>Eddyline playground");
  expect((await fetch(`${server.url}eddyline.wasm`)).headers.get("content-type")).toBe("application/wasm");
});

test("serves nothing else", async () => {
  for (const path of ["/../cli.js", "/%2e%2e/cli.js", "/../../package.json", "/package.json", "/%", "//"]) {
    expect(await statusOf(path), path).toBe(404);
  }
  expect((await fetch(server.url, { method: "PUT" })).status).toBe(405);
});

test("refuses a port that is taken, or is none", async () => {
  const taken = await eddyline(".", "serve", "--port", new URL(server.url).port);
  expect(taken).toMatchObject({ status: 2, stderr: expect.stringContaining("it is in use") });
  expect(await eddyline(".", "serve", "--port", "http")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("0 to 65535"),
  });
});
