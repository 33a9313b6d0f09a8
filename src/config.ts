import { resolve } from 'node:path';

export interface Config {
  port: number;
  host: string;
  /** Null runs the embedded database. */
  databaseUrl: string | null;
  dataDir: string;
  logLevel: string;
  maxUploadBytes: number;
  maxUnpackedBytes: number;
}

const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'];

/** The settings, from environment variables. An empty variable counts as unset. */
export function readConfig(env: NodeJS.ProcessEnv): Config {
  const text = (name: string) => env[name]?.trim() || undefined;
  const whole = (name: string, fallback: number, lowest: number, highest = Number.MAX_SAFE_INTEGER) => {
    const value = Number(text(name) ?? fallback);
    if (Number.isInteger(value) && value >= lowest && value <= highest) return value;
    throw new Error(`${name} is "${text(name)}". Set it to a whole number from ${lowest} to ${highest}.`);
  };

  const logLevel = text('LOG_LEVEL')?.toLowerCase() ?? 'info';
  if (!LOG_LEVELS.includes(logLevel))
    throw new Error(`LOG_LEVEL is "${logLevel}". Set it to one of ${LOG_LEVELS.join(', ')}.`);
  const databaseUrl = text('DATABASE_URL') ?? null;
  if (databaseUrl && !/^postgres(ql)?:\/\//.test(databaseUrl)) {
    throw new Error(
      'DATABASE_URL must look like postgresql://user:password@host:5432/database. Unset it to use the embedded database.',
    );
  }
  return {
    port: whole('PORT', 3000, 0, 65_535),
    host: text('HOST') ?? '127.0.0.1',
    databaseUrl,
    dataDir: resolve(text('DATA_DIR') ?? 'data'),
    logLevel,
    maxUploadBytes: whole('MAX_UPLOAD_BYTES', 4 * 2 ** 30, 1),
    maxUnpackedBytes: whole('MAX_UNPACKED_BYTES', 16 * 2 ** 30, 1),
  };
}
