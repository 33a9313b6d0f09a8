import type { FastifyRequest } from 'fastify';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import type { Upload } from '../services/datasets.ts';
import { RequestError } from '../services/errors.ts';
import { writeHashed } from '../store/files.ts';
import type { TextFields } from './text-fields.ts';

export const MULTIPART_LIMITS = { fields: 200, parts: 210, fieldSize: 8 << 20 };

const tooLarge = (limit: number) =>
  new RequestError(
    413,
    'file-too-large',
    `The file is larger than the limit of ${limit} bytes. Send fewer rows or columns, or have MAX_UPLOAD_BYTES raised.`,
  );

async function* atMost(limit: number, stream: Readable): AsyncGenerator<Buffer> {
  let bytes = 0;
  // The stream is left open when this stops early, so that the client can still be told why.
  for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) > limit) throw tooLarge(limit);
    yield chunk;
  }
}

async function receiveFile(stream: Readable, folder: string, limit: number, name?: string): Promise<Upload> {
  const path = join(folder, 'upload');
  const fileName = name?.replace(/\p{Cc}/gu, '').slice(0, 255) || null;
  return { folder, path, fileName, ...(await writeHashed(atMost(limit, stream), path)) };
}

async function receiveForm(request: FastifyRequest, folder: string, limit: number) {
  const values = new Map<string, string[]>();
  let upload: Upload | undefined;
  for await (const part of request.parts()) {
    if (part.type === 'field') {
      if (part.valueTruncated)
        throw new RequestError(
          413,
          'body-too-large',
          `The field ${part.fieldname} is over ${MULTIPART_LIMITS.fieldSize} bytes long. Shorten it.`,
        );
      const value = typeof part.value === 'string' ? part.value : JSON.stringify(part.value);
      values.set(part.fieldname, [...(values.get(part.fieldname) ?? []), value]);
    } else if (part.fieldname === 'file' && !upload) {
      upload = await receiveFile(part.file, folder, limit, part.filename);
    } else {
      throw new RequestError(
        400,
        'invalid-request',
        'The form must hold exactly one file, in the field named file. Send everything else as text fields.',
      );
    }
  }
  if (!upload) {
    throw new RequestError(
      400,
      'invalid-request',
      'The form has no file. Attach it in the field named file; with curl that is -F file=@panel.csv, with the @.',
    );
  }
  return {
    upload,
    fields: Object.fromEntries([...values].map(([name, all]) => [name, all.length > 1 ? all : all[0]])),
  };
}

async function receive(request: FastifyRequest, folder: string, limit: number) {
  try {
    if (request.isMultipart()) return await receiveForm(request, folder, limit);
    return { upload: await receiveFile(request.raw, folder, limit), fields: {} };
  } catch (error) {
    const { syscall, statusCode } = error as { syscall?: string; statusCode?: number };
    if (error instanceof RequestError || statusCode || (syscall && syscall !== 'read')) throw error;
    throw new RequestError(
      400,
      'incomplete-upload',
      'The upload was cut off, or is not a well-formed multipart form. Nothing was stored; send it again.',
    );
  }
}

/**
 * Streams the request's file to a temporary folder, and runs `work` on it with the form's fields and the query's
 * parameters. The folder is gone afterwards, whatever happened.
 */
export function withUpload<T>(
  request: FastifyRequest,
  limit: number,
  work: (upload: Upload, fields: TextFields) => Promise<T>,
): Promise<T> {
  const allowance = request.isMultipart() ? MULTIPART_LIMITS.fieldSize : 0;
  const bytes = Number(request.headers['content-length']);
  if (bytes > limit + allowance) throw tooLarge(limit);
  request.work.expectUpload(bytes);
  return request.work.scratch.use(async (folder) => {
    const { upload, fields } = await receive(request, folder, limit);
    const query = request.query as TextFields;
    const twice = Object.keys(fields).find((name) => Object.hasOwn(query, name));
    if (twice)
      throw new RequestError(
        400,
        'invalid-request',
        `${twice} is in both the query and the form. Send it once.`,
      );
    return work(upload, { ...query, ...fields });
  });
}
