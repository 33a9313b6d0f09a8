import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../../test/support/server.js';
import { uploadAndFit, writeLargePanel } from '../large-panel.js';
import { atMost, peer, rounded, timed } from '../measure.js';
import { post, withService } from '../service.js';

/** Linux keeps a process's peak resident memory. */
const peakGigabytes = (pid) =>
  process.platform === 'linux'
    ? (Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024) / 1e9
    : NaN;

async function measure({ url, pid }, paths) {
  const upload = (path, shoppers, warmUp) => {
    let fit;
    return timed(async () => (fit = await uploadAndFit(url, path, shoppers)), {
      runs: 3,
      warmUp,
      // A file that is stored already would be quicker to store again.
      before: () => fit && fetch(url + fit.links.dataset, { method: 'DELETE' }),
    });
  };
  const small = await upload(paths.small, 1e5, 1);
  const large = await upload(paths.large, 1e6, 0);
  const panel = { datasetId: large.result.panel.datasetId, shoppers: 1e6, to: 26 };
  const second = await timed(() => post(`${url}/v1/fits`, { panel }), { runs: 3, warmUp: 0 });
  return { small, large, second, peak: peakGigabytes(pid) };
}

export default async function panel() {
  const folder = temporaryFolder();
  const paths = { small: join(folder, 'small.csv'), large: join(folder, 'large.csv') };
  try {
    writeLargePanel(paths.small, 1e5);
    writeLargePanel(paths.large, 1e6);
    const r = peer('data.table', { path: paths.large, runs: 3 });
    const rows = [];
    for (const backend of ['embedded', 'postgres']) {
      const { small, large, second, peak } = await withService(backend, (server) => measure(server, paths));
      const buyersOf = (name) =>
        Math.round(1e6 * large.result.brands.find((brand) => brand.name === name).observed.penetration);
      const agreement = r
        ? r.brands.every(({ brand, buyers }) => buyersOf(brand) === buyers)
          ? 'Same buyers'
          : 'DIFFERENT'
        : '';
      rows.push(
        atMost(
          `10M rows, upload to benchmarks (${backend})`,
          large.ms,
          'data.table, read and tally',
          r?.ms,
          2,
          agreement,
        ),
        atMost(`A second fit on them (${backend})`, second.ms, 'the same', r?.ms, 0.5),
        atMost(`10M rows (${backend})`, large.ms, '1M rows', small.ms, 12),
        {
          work: `Peak memory (${backend})`,
          ours: `${rounded(peak)} GB`,
          peer: '',
          ratio: '',
          target: `under 1.5 GB${peak >= 1.5 ? ', missed' : ''}`,
          agreement: '',
        },
      );
    }
    return rows;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
