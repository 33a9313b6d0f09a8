import { makeStorage, startServer } from './server.js';

/** Starts one service on each database, which the API tests share. */
export default async function setUp() {
  globalThis.running = await Promise.all(
    process.env.TEST_BACKENDS.split(',').map(async (backend) => {
      const storage = await makeStorage(backend);
      // A zone and a locale far from the defaults, on which no result may depend.
      const server = await startServer({
        ...storage.settings,
        TZ: 'Pacific/Kiritimati',
        LC_ALL: 'de_DE.UTF-8',
      });
      process.env[`SERVICE_${backend}`] = JSON.stringify({ url: server.url, ...storage.settings });
      return { server, storage };
    }),
  );
}
