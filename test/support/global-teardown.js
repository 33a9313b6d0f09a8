export default async function tearDown() {
  for (const { server, storage } of globalThis.running ?? []) {
    await server.stop();
    await storage.drop();
  }
}
