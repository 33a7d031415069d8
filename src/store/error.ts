/** The store failed. Its message is one sentence that names the cause and holds no secret. */
export class StoreError extends Error {
  override readonly name = 'StoreError';
}
