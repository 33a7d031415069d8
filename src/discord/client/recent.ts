/** A map that forgets its oldest keys, so that it never grows past a size. */
export class Recent<Value> extends Map<string, Value> {
  constructor(private readonly most: number) {
    super();
  }

  override set(key: string, value: Value): this {
    if (this.size >= this.most) this.#forgetOldest();
    return super.set(key, value);
  }

  /** Remembers the key, and says whether it is new. */
  isNew(key: string, value: Value): boolean {
    if (this.has(key)) return false;
    this.set(key, value);
    return true;
  }

  /** A tenth at a time, as finding a map's first key means passing over all the deleted ones. */
  #forgetOldest(): void {
    for (const key of this.keys()) {
      if (this.size <= this.most * 0.9) return;
      this.delete(key);
    }
  }
}
