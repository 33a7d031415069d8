/** Small enough for both databases' limits on parameters, and to keep each query short. */
export const CHUNK_SIZE = 500;

export function* chunksOf<T>(items: readonly T[]): Generator<T[]> {
  for (let start = 0; start < items.length; start += CHUNK_SIZE) {
    yield items.slice(start, start + CHUNK_SIZE);
  }
}
