import { type Block, Scopes } from 'arcana-bot/dsl';
import { describe, expect, it } from 'vitest';

interface Book {
  author(name: string): void;
  note(text: string): void;
  part(name: string, block: Block<Book>): void;
  page(block: Block<Page>): void;
}

interface Page {
  line(text: string): void;
}

function book(block: Block<Book>): string[] {
  const log: string[] = [];
  const scopes = new Scopes<{ book: Book; part: Book; page: Page }>({
    book: ['author', 'note', 'part', 'page'],
    part: ['note'],
    page: ['line'],
  });
  const noteIn = (place: string) => (text: string) => log.push(`${place}: ${text}`);
  const builder: Book = {
    author: noteIn('author'),
    note: noteIn('book'),
    part: (name, inner) => scopes.build('part', { note: noteIn(name) }, inner),
    page: (inner) => scopes.build('page', { line: noteIn('line') }, inner),
  };
  scopes.build('book', builder, block);
  return log;
}

/** What an author without a compiler could write. */
const untyped = (builder: object) => builder as Book & Page;

describe('nested scopes', () => {
  it('give a name to the innermost builder that has it', () => {
    const log = book((b) => {
      b.part('one', (one) => {
        one.part('two', ({ note, author }) => {
          note('inner');
          author('Ines');
        });
        one.note('middle');
      });
      b.note('outer');
    });
    expect(log).toEqual(['two: inner', 'author: Ines', 'one: middle', 'book: outer']);
  });

  it('leave an outer builder its own meaning inside an inner block', () => {
    expect(book((b) => b.part('one', () => b.note('hello')))).toEqual(['book: hello']);
  });

  it('are intact after an inner block throws', () => {
    const log = book((b) => {
      const failing = () => {
        throw new Error('torn');
      };
      expect(() => b.part('one', failing)).toThrow('torn');
      b.page((page) => untyped(page).note('after'));
    });
    expect(log).toEqual(['book: after']);
  });

  it('do not reach into another use of the same language', () => {
    book((outer) =>
      outer.page(() => {
        expect(() => book((inner) => untyped(inner).line('stray'))).toThrow('not allowed');
      }),
    );
  });

  it('pass on extra arguments and return the value of evaluate', () => {
    const scopes = new Scopes<{ sum: { base: number } }>({ sum: ['base'] });
    expect(scopes.evaluate('sum', { base: 1 }, ({ base }, more) => base + more, 2)).toBe(3);
  });
});

describe('scope rules', () => {
  it('name where a stray call is allowed', () => {
    expect(() => book((b) => untyped(b).line('stray'))).toThrow(
      '"line" is not allowed in the book block. Move it into the page block.',
    );
  });

  it('end an inner builder while the outer is still open', () => {
    const block: Block<Book> = (b) => {
      let kept = b;
      b.part('one', (part) => {
        kept = part;
      });
      kept.author('late');
    };
    expect(() => book(block)).toThrow('"author" was used after the part block ended');
  });

  it('leave a name of no scope undefined', () => {
    book((b) => expect(Reflect.get(b, 'cover')).toBeUndefined());
  });

  it('refuse a builder that lacks a name of its scope', () => {
    const scopes = new Scopes<{ page: Page }>({ page: ['line'] });
    expect(() => scopes.build('page', {}, () => {})).toThrow('The page builder lacks "line".');
  });
});
