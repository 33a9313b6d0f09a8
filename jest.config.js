import { POSTGRES_URL, query } from './test/support/server.js';

async function backends() {
  try {
    await query(POSTGRES_URL, 'SELECT 1');
    return 'embedded,postgres';
  } catch (error) {
    if (process.env.CI || process.env.TEST_DATABASE_URL) throw error;
    console.warn(
      'No Postgres answers, so the API tests run on the embedded database only. See TEST_DATABASE_URL.',
    );
    return 'embedded';
  }
}

const common = {
  transform: { '\\.[jt]s$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }] },
  // Without this, every Math call crosses Jest's sandbox, which makes the numerical tests many times slower.
  sandboxInjectedGlobals: ['Math', 'Number'],
  roots: ['<rootDir>/src', '<rootDir>/test'],
};
const needService = ['http', 'store', 'web'];

export default async () => {
  process.env.TEST_BACKENDS ??= await backends();
  return {
    testTimeout: 120_000,
    projects: [
      {
        ...common,
        displayName: 'unit',
        testMatch: ['<rootDir>/test/**/*.test.ts'],
        testPathIgnorePatterns: needService.map((folder) => `<rootDir>/test/${folder}/`),
      },
      ...process.env.TEST_BACKENDS.split(',').map((backend) => ({
        ...common,
        displayName: backend,
        testMatch: needService.map((folder) => `<rootDir>/test/${folder}/**/*.test.ts`),
        globals: { backend },
        globalSetup: '<rootDir>/test/support/global-setup.js',
        globalTeardown: '<rootDir>/test/support/global-teardown.js',
      })),
    ],
  };
};
