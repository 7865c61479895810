import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { ApiError } from '../api-error';

export const KIB = 1024;
export const MIB = 1024 * KIB;

const MAX_DEPTH = 32;
const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;

const badBody = (message: string) => new ApiError('invalid_request', { message });

/** The body's bytes. Nothing reads a body until a handler asks, so guards always come first. */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const refuseSize = () => {
      const limit = maxBytes >= MIB ? `${maxBytes / MIB} MiB` : `${maxBytes / KIB} KiB`;
      reject(new ApiError('payload_too_large', { message: `The body is larger than ${limit}` }));
    };
    const refuseCut = () => reject(badBody('The connection closed before the body ended'));
    const { 'content-length': length, 'content-encoding': encoding } = request.headers;
    if (Number(length) > maxBytes) return refuseSize();
    if (encoding && encoding !== 'identity')
      return reject(badBody('The body must not be compressed'));
    if (request.destroyed) return refuseCut();

    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      // The rest is read and dropped, so that the caller gets to read the answer.
      if (size <= maxBytes) chunks.push(chunk);
      else if (size - chunk.length <= maxBytes) refuseSize();
    });
    request.on('end', () => resolve((chunks.length === 1 && chunks[0]) || Buffer.concat(chunks)));
    request.on('error', refuseCut);
  });
}

/** The JSON in a request's body. No body at all is an empty object. */
export function parseJsonBody(request: IncomingMessage, bytes: Buffer): unknown {
  if (bytes.length === 0) return {};
  if (!JSON_TYPE.test(request.headers['content-type'] ?? '')) {
    throw badBody('Content-Type must be application/json');
  }
  // Lenient decoding would turn two different ids into the same one.
  if (!isUtf8(bytes)) throw badBody('The body is not valid UTF-8');
  const text = bytes.toString();
  let value: unknown;
  try {
    value = JSON.parse(text.startsWith('\uFEFF') ? text.slice(1) : text);
  } catch (error) {
    // The parser's own message quotes the body.
    const position = /at position (\d+)/.exec((error as Error).message)?.[0];
    throw badBody(`The body is not valid JSON${position ? ` ${position}` : ''}`);
  }
  if (isDeeperThan(value, MAX_DEPTH))
    throw badBody(`The body is nested more than ${MAX_DEPTH} deep`);
  return value;
}

function isDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  for (const part of Object.values(value)) if (isDeeperThan(part, levels - 1)) return true;
  return false;
}
