import { execFileSync } from 'node:child_process';
import { DiscordAPIError } from 'discord.js';
import { expect, test } from 'vitest';
import { createLogger } from '../../src/app/logger.js';

function capture(isTTY = false, databaseUrl = 'postgres://me:p%40ss@localhost/db') {
  const lines: string[] = [];
  const stream = { isTTY, write: (line: string) => lines.push(line) };
  return {
    lines,
    logger: createLogger({ logLevel: 'info', token: 't0k.en', databaseUrl }, stream),
  };
}

test('lines are JSON, from the chosen level up', () => {
  const { lines, logger } = capture();
  logger.debug('quiet');
  logger.info({ count: 2 }, 'hello');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([{ count: 2, msg: 'hello' }]);
});

test('a terminal gets readable lines', () => {
  const { lines, logger } = capture(true);
  logger.info('hello t0k.en');
  expect(lines.join('')).toMatch(/INFO.*hello \[hidden\]/);
});

test('secrets are hidden wherever they stand', () => {
  const { lines, logger } = capture();
  const err = new Error('outer p@ss', { cause: new Error('Bot t0k.en') });
  logger.child({ url: 'me:p%40ss@' }).error({ err, deep: [{ at: 't0k.en' }] }, 'with t0k.en');
  expect(lines[0]).toContain('outer');
  expect(lines[0]).not.toMatch(/t0k|p@ss|p%40ss/);
});

test('a password that looks like JSON does not break the line', () => {
  const { lines, logger } = capture(false, 'postgres://me:30@localhost/db');
  logger.info('hello');
  expect(JSON.parse(lines.join(''))).toMatchObject({ level: 30 });
});

test.each(['interactions/1/sEcReT/callback', 'webhooks/1/sEcReT/messages/@original'])(
  'an error from %s holds neither its token nor what was sent',
  (route) => {
    const { lines, logger } = capture();
    const answer = { code: 10062, message: 'Unknown interaction' };
    const sent = { body: { content: 'private words' } };
    const err = new DiscordAPIError(answer, 10062, 404, 'POST', `http://127.0.0.1/${route}`, sent);
    logger.error({ err, error: new AggregateError([err]), other: err });
    expect(lines[0]).toContain('Unknown interaction');
    expect(lines[0]).not.toMatch(/sEcReT|private words/);
  },
);

test('no line is lost when the process exits at once', () => {
  const script = `import { createLogger } from './src/app/logger.ts';
    const logger = createLogger({ logLevel: 'info' });
    for (let n = 1; n <= 2000; n++) logger.info('line ' + n);
    process.exit(0);`;
  const flags = ['--import', 'tsx', '--input-type=module', '--eval', script];
  expect(execFileSync(process.execPath, flags, { encoding: 'utf8' })).toContain('line 2000');
});
