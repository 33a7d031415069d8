import type { Kind, ValueType } from 'arcana-bot';

type Test<Item> = (item: Item, kind: Kind<Item>) => boolean;

/** A value keeps its own test, which is built at its first use: one in a list never needs it. */
interface Entry<Item> {
  readonly text: string;
  test?: Test<Item>;
}

/** The value and the tests of a filter that looks for any number of texts as quickly as for one. */
export function searching<Item>(
  type: Omit<ValueType, 'parse'> & { parse(text: string): string | undefined },
  build: (texts: string[]) => Test<Item>,
) {
  const value: ValueType<Entry<Item>> = {
    ...type,
    parse(typed) {
      const text = type.parse(typed);
      return text === undefined ? undefined : { text };
    },
  };
  return {
    value,
    test(item: Item, call: { value: Entry<Item>; kind: Kind<Item> }): boolean {
      call.value.test ??= build([call.value.text]);
      return call.value.test(item, call.kind);
    },
    anyOf(entries: readonly Entry<Item>[], { kind }: { kind: Kind<Item> }) {
      const test = build(entries.map(({ text }) => text));
      return (item: Item) => test(item, kind);
    },
  };
}
