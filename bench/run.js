// Runs the named cases, or all, and prints a Markdown table.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';

const all = readdirSync(new URL('cases', import.meta.url)).map((file) => file.replace('.js', ''));
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const line = (cells) => console.log(`| ${cells.join(' | ')} |`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node.js ${process.version}\n`);
line(['Work', 'Ours', 'Peer', 'Ratio', 'Target', 'Results']);
line(Array(6).fill('---'));
for (const name of names) {
  if (!all.includes(name)) throw new Error(`There is no case "${name}". The cases are ${all.join(', ')}.`);
  const { default: run } = await import(`./cases/${name}.js`);
  for (const row of await run()) line(Object.values(row));
}
