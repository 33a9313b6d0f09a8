import { setTimeout } from 'node:timers/promises';

/** Waits until `check` gives something truthy, and gives that. The limit only keeps a failure from hanging. */
export async function eventually(check) {
  for (let attempt = 0; attempt < 1200; attempt++) {
    const result = await check();
    if (result) return result;
    await setTimeout(50);
  }
  throw new Error(`Never came true: ${check}`);
}
