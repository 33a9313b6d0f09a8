import { validate as isUuid } from 'uuid';
import type { Paging } from '../schemas/common.ts';
import type { Dataset, Fit, Prediction, PrismaClient, Run } from './generated/client.ts';

export type { Dataset as DatasetRow, Fit as FitRow, Prediction as PredictionRow, Run as RunRow };

/** A run and what it made. They are committed together. */
export interface RunRecords {
  run: Run;
  dataset?: Dataset;
  fit?: Fit;
  prediction?: Prediction;
}

export interface RowPage<Row> {
  rows: Row[];
  nextCursor: string | null;
}

const NEWEST_FIRST = { id: 'desc' } as const;
const NO_SUCH_ID = '00000000-0000-0000-0000-000000000000';

/** The records of one workspace. Nothing here reaches another's. */
export class Records {
  readonly #prisma: PrismaClient;
  readonly #workspace: string;

  constructor(prisma: PrismaClient, workspace: string) {
    this.#prisma = prisma;
    this.#workspace = workspace;
  }

  async saveDataset(dataset: Dataset): Promise<void> {
    await this.#prisma.dataset.createMany({ data: dataset });
  }

  async saveRun({ run, dataset, fit, prediction }: RunRecords): Promise<void> {
    const prisma = this.#prisma;
    await prisma.$transaction([
      ...(dataset ? [prisma.dataset.createMany({ data: dataset })] : []),
      prisma.run.createMany({ data: run }),
      ...(fit ? [prisma.fit.createMany({ data: fit })] : []),
      ...(prediction ? [prisma.prediction.createMany({ data: prediction })] : []),
    ]);
  }

  /** Picks a record by its id, or the newest by "latest". */
  #one(reference: string) {
    const id = reference === 'latest' ? undefined : isUuid(reference) ? reference : NO_SUCH_ID;
    return { where: { workspace: this.#workspace, id }, orderBy: NEWEST_FIRST };
  }

  dataset(reference: string) {
    const query = this.#one(reference);
    return this.#prisma.dataset.findFirst({
      ...query,
      where: { ...query.where, ...(reference === 'latest' && { deletedAt: null }) },
    });
  }

  markDeleted(id: string, reading: string) {
    return this.#prisma.dataset.update({
      where: { id, workspace: this.#workspace },
      data: { deletedAt: new Date(), reading },
    });
  }

  /** When each of these datasets was deleted, for those that were. */
  async deletions(ids: readonly (string | null)[]): Promise<Map<string | null, string>> {
    const wanted = [...new Set(ids)].filter((id) => id !== null);
    const rows =
      wanted.length === 0
        ? []
        : await this.#prisma.dataset.findMany({
            where: { id: { in: wanted }, workspace: this.#workspace, deletedAt: { not: null } },
            select: { id: true, deletedAt: true },
          });
    return new Map(rows.map(({ id, deletedAt }) => [id, deletedAt!.toISOString()]));
  }

  fit(reference: string) {
    return this.#prisma.fit.findFirst(this.#one(reference));
  }

  fitLabelled(label: string) {
    return this.#prisma.fit.findFirst({
      where: { workspace: this.#workspace, label },
      orderBy: NEWEST_FIRST,
    });
  }

  run(reference: string) {
    return this.#prisma.run.findFirst(this.#one(reference));
  }

  /** The answer that made a fit or a prediction, as it was sent. */
  async answer(kind: 'fit' | 'prediction', reference: string) {
    const query = { ...this.#one(reference), select: { run: { select: { result: true, datasetId: true } } } };
    const row = await (kind === 'fit'
      ? this.#prisma.fit.findFirst(query)
      : this.#prisma.prediction.findFirst(query));
    return row && { json: row.run.result!, datasetId: row.run.datasetId };
  }

  async #page<Filter extends object, Row extends { id: string }>(
    { limit = 50, cursor, createdFrom, createdBefore, ...filter }: Paging & Filter,
    find: (query: { where: object; orderBy: typeof NEWEST_FIRST; take: number }) => Promise<Row[]>,
  ): Promise<RowPage<Row>> {
    const instant = (text?: string) => (text === undefined ? undefined : new Date(text));
    const createdAt = { gte: instant(createdFrom), lt: instant(createdBefore) };
    const where = { ...filter, workspace: this.#workspace, id: { lt: cursor }, createdAt };
    const rows = await find({ where, orderBy: NEWEST_FIRST, take: limit + 1 });
    return { rows: rows.slice(0, limit), nextCursor: rows.length > limit ? rows[limit - 1]!.id : null };
  }

  datasets({ deleted, ...query }: Paging & { sha256?: string; deleted?: boolean }) {
    return this.#page({ ...query, deletedAt: deleted ? { not: null } : null }, (page) =>
      this.#prisma.dataset.findMany(page),
    );
  }

  fits(query: Paging & Partial<Pick<Fit, 'model' | 'method' | 'label' | 'datasetId'>>) {
    return this.#page(query, (page) => this.#prisma.fit.findMany({ ...page, omit: { state: true } }));
  }

  predictions(query: Paging & Partial<Pick<Prediction, 'fitId'>>) {
    return this.#page(query, (page) =>
      this.#prisma.prediction.findMany({ ...page, include: { run: { select: { request: true } } } }),
    );
  }

  runs(
    query: Paging &
      Partial<Pick<Run, 'kind' | 'status' | 'model' | 'caller' | 'inputHash' | 'datasetId' | 'fitId'>>,
  ) {
    return this.#page(query, (page) =>
      this.#prisma.run.findMany({ ...page, omit: { request: true, result: true } }),
    );
  }
}
