import { build, evaluate } from 'arcana-bot/dsl';

/** Any object is a builder, even an array. `build` returns it. */
export const numbers = build([] as number[], ({ push, pop }) => {
  push(1);
  push(2);
  pop();
  push(3);
});

/** `evaluate` returns the block's value instead. Extra arguments follow the builder. */
export const last = evaluate(
  [1, 2],
  (list, extra) => {
    list.push(extra);
    return list.at(-1);
  },
  7,
);
