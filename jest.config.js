const common = {
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript' } } }] },
  // Without this, every Math call crosses Jest's sandbox, which makes the numerical tests many times slower.
  sandboxInjectedGlobals: ['Math', 'Number'],
};

export default {
  testTimeout: 120_000,
  projects: [
    {
      ...common,
      displayName: 'unit',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testPathIgnorePatterns: ['/test/http/'],
    },
  ],
};
