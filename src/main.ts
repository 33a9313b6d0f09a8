#!/usr/bin/env node
import { pino } from 'pino';
import { readConfig } from './config.ts';
import { buildApp } from './http/app.ts';
import { openServices } from './services/context.ts';

async function main(): Promise<void> {
  const config = readConfig(process.env);
  const logger = pino({ level: config.logLevel });
  const services = await openServices(config, logger);
  const app = await buildApp(services, config, logger);
  app.addHook('onClose', () => services.close());
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void app.close());
  try {
    await app.listen({ port: config.port, host: config.host });
  } catch (error) {
    await app.close();
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw isTaken ? new Error(`port ${config.port} is in use. Stop what uses it, or set PORT.`) : error;
  }
}

main().catch((error: unknown) => {
  console.error(`Brand Norms could not start: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(1);
});
