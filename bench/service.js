import { makeStorage, startServer } from '../test/support/server.js';

/** Runs `work` against a service of its own, on 'embedded' or 'postgres'. */
export async function withService(backend, work) {
  const storage = await makeStorage(backend);
  const server = await startServer({ ...storage.settings, RATE_LIMIT: '0' });
  try {
    return await work({ ...server, settings: storage.settings });
  } finally {
    await server.stop();
    await storage.drop();
  }
}

export async function post(url, body) {
  const response = await fetch(url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
