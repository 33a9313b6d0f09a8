import { join } from 'node:path';
import { v7 as newId } from 'uuid';
import type { PanelFile } from '../panels/panel.ts';
import type { Dataset, DatasetOptions, DatasetQuery, WhatWasRead } from '../schemas/datasets.ts';
import type { DatasetRow } from '../store/records.ts';
import type { Context } from './context.ts';
import { found } from './errors.ts';
import type { DatasetInput } from './models/model-service.ts';
import { readDataset } from './tasks.ts';

/** A file that has been received into a temporary folder, and is not yet stored. */
export interface Upload {
  folder: string;
  path: string;
  sha256: string;
  bytes: number;
  fileName: string | null;
}

function documentOf({ id, createdAt, sha256, bytes, fileName, reading }: DatasetRow): Dataset {
  const links = { self: `/v1/datasets/${id}`, fits: `/v1/fits?datasetId=${id}` };
  return {
    id,
    createdAt: createdAt.toISOString(),
    sha256,
    bytes: Number(bytes),
    fileName,
    ...(JSON.parse(reading) as WhatWasRead),
    links,
  };
}

/** Reads an upload. Nothing is stored until `keep` is called and `row` is saved. */
export async function readUpload({ caller, files }: Context, upload: Upload, given: DatasetOptions) {
  const { folder, path, sha256, bytes, fileName } = upload;
  const file: PanelFile = {
    path,
    options: given,
    cache: join(folder, 'cache'),
    scratch: join(folder, 'work'),
  };
  const { options, read } = await readDataset(file);
  const row: DatasetRow = {
    id: newId(),
    workspace: caller.workspace,
    createdAt: new Date(),
    caller: caller.name,
    sha256,
    bytes: BigInt(bytes),
    fileName,
    options: JSON.stringify(options),
    reading: JSON.stringify(read),
  };
  const input: DatasetInput = { id: row.id, sha256, file: { ...file, options } };
  return { row, input, keep: () => files.keep(sha256, file) };
}

export async function createDataset(
  context: Context,
  upload: Upload,
  options: DatasetOptions,
): Promise<Dataset> {
  const { row, keep } = await readUpload(context, upload, options);
  await keep();
  await context.records.saveDataset(row);
  return documentOf(row);
}

/** A stored dataset, ready for a computation. */
export async function datasetInput(
  { files, scratch }: Context,
  { id, sha256, options }: DatasetRow,
): Promise<DatasetInput> {
  if (!(await files.fetch(sha256))) return { id, sha256, file: null };
  const file = {
    path: files.path(sha256),
    options: JSON.parse(options) as DatasetOptions,
    cache: files.cache(sha256),
    scratch: scratch.path(),
  };
  return { id, sha256, file };
}

export async function datasetInputById(context: Context, id: string | null): Promise<DatasetInput | null> {
  return id === null ? null : datasetInput(context, found(await context.records.dataset(id), 'dataset', id));
}

export async function getDataset({ records }: Context, reference: string): Promise<Dataset> {
  return documentOf(found(await records.dataset(reference), 'dataset', reference));
}

export async function listDatasets({ records }: Context, query: DatasetQuery) {
  const { rows, nextCursor } = await records.datasets(query);
  return { items: rows.map(documentOf), nextCursor };
}
