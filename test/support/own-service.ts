import { backend, clientOf } from './api.ts';
import { makeStorage, startServer } from './server.js';

/** Gives a test empty storage and a way to start services on it. All of it is gone after the test. */
export function withOwnService(test) {
  return async () => {
    const storage = await makeStorage(backend);
    const servers = [];
    const start = async (settings = {}) => {
      const server = await startServer({ ...storage.settings, ...settings });
      servers.push(server);
      return { ...server, ...clientOf(server.url) };
    };
    try {
      await test({ start, settings: storage.settings });
    } finally {
      await Promise.all(servers.map((server) => server.stop('SIGKILL')));
      await storage.drop();
    }
  };
}
