// An encrypted backup is a mark, a salt, a proof of the key, the backup under AES-256-GCM, and the
// tag that shows it unaltered. Key, nonce and proof all come from scrypt.
import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { StoreError } from '../error.js';

const MARK = Buffer.from('arcana-sealed-1\n');
const [SALT, PROOF, TAG] = [16, 16, 16];
const HEAD = MARK.length + SALT + PROOF;

function secretsOf(key: string, salt: Buffer) {
  const bytes = scryptSync(key, salt, 60);
  return {
    secret: bytes.subarray(0, 32),
    nonce: bytes.subarray(32, 44),
    proof: bytes.subarray(44),
  };
}

/** A step of a pipeline that encrypts. */
export function sealed(key: string) {
  return async function* (plain: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const salt = randomBytes(SALT);
    const { secret, nonce, proof } = secretsOf(key, salt);
    const cipher = createCipheriv('aes-256-gcm', secret, nonce);
    yield Buffer.concat([MARK, salt, proof]);
    for await (const piece of plain) yield cipher.update(piece);
    yield Buffer.concat([cipher.final(), cipher.getAuthTag()]);
  };
}

/** The bytes of a backup, encrypted or not. Throws as late as its end if it has been altered. */
export async function* unsealed(file: string, key: string | undefined): AsyncGenerator<Buffer> {
  let held = Buffer.alloc(0);
  let decipher: ReturnType<typeof opened> | undefined;
  let isPlain = false;
  for await (const piece of createReadStream(file)) {
    held = Buffer.concat([held, piece]);
    if (!isPlain && !decipher) {
      if (held.length < HEAD) continue;
      isPlain = !held.subarray(0, MARK.length).equals(MARK);
      if (!isPlain) [decipher, held] = [opened(file, held, key), held.subarray(HEAD)];
    }
    // The last bytes may be the tag.
    const ready = held.subarray(0, -TAG);
    held = held.subarray(ready.length);
    yield decipher ? decipher.update(ready) : ready;
  }
  yield decipher ? decipher.setAuthTag(held).final() : held;
}

function opened(file: string, head: Buffer, key: string | undefined) {
  if (!key) throw new StoreError(`${file} is encrypted: set ARCANA_STORE_KEY to its key.`);
  const { secret, nonce, proof } = secretsOf(key, head.subarray(MARK.length, MARK.length + SALT));
  if (!proof.equals(head.subarray(HEAD - PROOF, HEAD))) {
    throw new StoreError(
      `${file} is encrypted with another key: set ARCANA_STORE_KEY to that one.`,
    );
  }
  return createDecipheriv('aes-256-gcm', secret, nonce, { authTagLength: TAG });
}
