import { type Block, runBlock } from './block.js';

type LinkName<Value> = {
  [Name in keyof Value & string]: Value[Name] extends (...args: never[]) => Value ? Name : never;
}[keyof Value & string];

/** The methods of a value that return another like it, and so can be followed by a further call. */
export type Links<Value> = Pick<Value, LinkName<Value>>;

/** Sends each call in the block to the result of the call before, and returns the last result. */
export function chain<Value extends object, Args extends unknown[]>(
  start: Value,
  block: Block<Links<Value>, Args>,
  ...args: Args
): Value {
  let current = start;
  const relay: object = new Proxy(Object.create(null), {
    has: (_, name) => name in current,
    get(_, name) {
      const member: unknown = Reflect.get(current, name);
      if (typeof member !== 'function') return member;
      return (...values: unknown[]) => {
        // Looked up afresh: a destructured method is called long after it was fetched.
        current = Reflect.apply(Reflect.get(current, name) as () => Value, current, values);
        return relay;
      };
    },
  });
  runBlock({ title: 'its block', builders: [relay] }, block, args);
  return current;
}
