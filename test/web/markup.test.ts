import { escapeText } from 'arcana-bot';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parse } from '../../src/practice/web/page/message/markup.js';

const outline = (pieces) =>
  pieces
    .map((it) => {
      if (typeof it === 'string') return it;
      if (it.kind === 'escape') return it.found.text;
      return `${it.kind}(${it.found.text ?? outline(it.children)})`;
    })
    .join('');

it.each([
  ['***a*** __**b**__', 'bold(italic(a)) underline(bold(b))'],
  ['*a **b** c* ~~d~~ ||e||', 'italic(a bold(b) c) strike(d) spoiler(e)'],
  ['snake_case_name, 2 * 3 * 4', 'snake_case_name, 2 * 3 * 4'],
  ['`**a**` ``b`c``', 'code(**a**) code(b`c)'],
  ['```js\n# a\n```\nb', 'block(# a)b'],
  ['> a\n> - b\nc', 'quote(a\nitem(b))c'],
  ['## a\n-# b\n1. c\nd # e', 'heading(a)subtext(b)item(c)d # e'],
  ['[a](https://example.com) [b](javascript:void)', 'masked(a) [b](javascript:void)'],
  ['<@1> <t:5:R> \\<@1>', 'mention() time() <@1>'],
])('reads %j', (text, expected) => {
  expect(outline(parse(text))).toBe(expected);
});

it('shows what the bot has escaped as it was typed', () => {
  const unit = fc.constantFrom(...'*_~|`\\<>[]#- a1');
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 12 }), (middle) => {
      const text = `a${middle.replace(/ +/g, ' ')}a`;
      expect(outline(parse(escapeText(text)))).toBe(text);
    }),
    { seed: 1, numRuns: 500 },
  );
});

it.each(['*', '_', '> ', '[](', '`', '||*', '- '])('bears a message full of %j', (unit) => {
  expect(parse(unit.repeat(4000 / unit.length)).length).toBeGreaterThan(0);
});
