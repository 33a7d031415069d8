/** A map that forgets its oldest keys, so that it never grows past a size. */
export class Recent<Value> extends Map<string, Value> {
  constructor(private readonly most: number) {
    super();
  }

  override set(key: string, value: Value): this {
    if (this.size >= this.most && !this.has(key)) this.delete(this.keys().next().value as string);
    return super.set(key, value);
  }

  /** Remembers the key, and says whether it is new. */
  isNew(key: string, value: Value): boolean {
    if (this.has(key)) return false;
    this.set(key, value);
    return true;
  }
}
