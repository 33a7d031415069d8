import type { IncomingMessage } from 'node:http';
import type { Upload } from './call.js';

export interface Body {
  json: unknown;
  uploads: Upload[];
  size: number;
}

/** Reads a JSON body, or a multipart one with `payload_json` and files. */
export async function readBody(request: IncomingMessage): Promise<Body> {
  const chunks: Buffer[] = [];
  for await (const chunk of request) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  const body: Body = { json: undefined, uploads: [], size: bytes.length };
  const type = request.headers['content-type'] ?? '';
  if (!type.startsWith('multipart/')) {
    if (bytes.length > 0) body.json = JSON.parse(bytes.toString());
    return body;
  }
  const form = await new Response(bytes, { headers: { 'content-type': type } }).formData();
  for (const [field, value] of form) {
    if (typeof value !== 'string') {
      const data = Buffer.from(await value.arrayBuffer());
      body.uploads.push({ name: value.name, contentType: value.type, data });
    } else if (field === 'payload_json') {
      body.json = JSON.parse(value);
    }
  }
  return body;
}
