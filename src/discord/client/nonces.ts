import { randomBytes } from 'node:crypto';

/** A nonce lets Discord drop a message that is sent again after a lost answer. */
export class Nonces {
  readonly #stem = randomBytes(8).toString('base64url');
  #count = 0;

  next(): string {
    return `${this.#stem}${(this.#count++).toString(36)}`;
  }
}
