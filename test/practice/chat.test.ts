import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openPractice } from '../../src/practice/chat/open.js';

function folder() {
  const path = mkdtempSync(join(tmpdir(), 'arcana-chat-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  return path;
}

function open({ env = {}, isTTY = false } = {}) {
  const [input, output] = [0, 1].map(() => Object.assign(new PassThrough(), { isTTY }));
  let shown = '';
  output.on('data', (chunk) => {
    shown += chunk;
  });
  const done = openPractice({
    env: { ARCANA_PLUGINS: folder(), NO_COLOR: '1', ...env },
    input,
    output,
  });
  return {
    type: (keys) => input.write(keys),
    sees: (text) => vi.waitFor(() => expect(shown).toContain(text), { timeout: 20_000 }),
    async end(keys = '') {
      input.end(keys);
      await done;
      return shown;
    },
  };
}

/** What was shown after each line. */
async function answersTo(...lines) {
  const shown = await open().end(lines.join('\n'));
  return shown.split(/^\w+ in #[\w-]+> .*\n/m).slice(1);
}

it('answers each spell that it suggests', async () => {
  const suggested = (await open().end()).match(/(?<=^ {2})!.*/gm);
  const [raid, scam, grimoire] = await answersTo(...suggested);
  expect(raid).toMatch(/14 members/);
  expect(raid).not.toMatch(/lena|<@/);
  expect(scam).toMatch(/giftdrop.*milo|milo.*giftdrop/s);
  expect(grimoire).toContain('Spells for a job ▾\n  [1 Raid] [2 Spam]');
});

it('presses a button by its number', async () => {
  const [question, , bans] = await answersTo(
    '!members joined:10m no-avatar ban',
    '1',
    '!bans count',
  );
  expect(question).toContain('[1 Confirm] [2 Cancel]');
  expect(bans).toContain('15');
});

it('switches member and channel, within what that member may see', async () => {
  const answers = await answersTo(
    '/in staff',
    '/history',
    '/as @ines',
    'hi',
    '/in #staff',
    '/as kai',
    '/in art',
    'hi',
  );
  expect(answers[1]).toContain('A lot of new accounts');
  expect(answers[3]).toContain('ines may not write in #staff');
  expect(answers[4]).toContain('There is no #staff here');
  expect(answers[7]).toContain('kai is timed out');
});

it('moves the clock', async () => {
  const count = '!members timed-out count';
  const [before, , after] = await answersTo(count, '/wait 4h', count);
  expect([before, after]).toEqual([
    expect.stringMatching(/\b1\b/),
    expect.stringMatching(/\b0\b|no /i),
  ]);
});

it('shows the start of a file, and all of it when asked', async () => {
  const [start, whole] = await answersTo('!members export', '/file');
  expect(start).toContain('/file shows all');
  expect(start).not.toContain('raider14');
  expect(whole).toContain('raider14');
});

it('attaches a file, and saves one without overwriting', async () => {
  const here = folder();
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(here);
  onTestFinished(() => cwd.mockRestore());
  writeFileSync(join(here, 'bad words.txt'), 'heck\ndarn');
  const [quoted, dropped, missing, , saved, again] = await answersTo(
    '/attach "bad words.txt" !add-to one',
    '/attach bad\\ words.txt !add-to two',
    '/attach bad words.txt !add-to three',
    '!entries of:one export as:csv',
    '/save',
    '/save',
  );
  for (const answer of [quoted, dropped]) expect(answer).toContain('2 entries');
  expect(missing).toContain(`There is no file ${join(here, 'bad')}.`);
  expect(readFileSync(/Saved (.*)\./.exec(saved)[1], 'utf8')).toContain('darn');
  expect(again).toContain('exists already');
});

it('says what to type after a slip, and goes on', async () => {
  const slips = ['/constructor', '/as', '/wait soon', '/press 3', '/reply 1 hi', '/file'];
  expect((await answersTo(...slips, '/quit', '/help')).map((text) => text.trim())).toEqual([
    'There is no /constructor. /help lists the commands.',
    'Type /as @member.',
    'Give a duration of up to a year, such as /wait 10m.',
    'There is nothing to press.',
    'Give a number from /history, and then your text.',
    'The bot has sent no file.',
  ]);
});

it("leaves the real bot's token and store alone", async () => {
  const data = folder();
  const env = {
    ARCANA_DATA_DIR: data,
    DISCORD_TOKEN: '!',
    DATABASE_URL: '!',
    DISCORD_API_URL: '!',
  };
  expect(await open({ env }).end('!bans count')).toMatch(/Arcana\n.*\b1\b/);
  expect(readdirSync(data)).toEqual([]);
});

it('shows a saved tome at once, and where a broken one is wrong', async () => {
  const plugins = folder();
  const chat = open({ env: { ARCANA_PLUGINS: plugins } });
  await chat.sees('load at once');
  writeFileSync(join(plugins, 'mine.ts'), '\nconst = 1;');
  await chat.sees('mine.ts:2');
  const source = `import { tome } from 'arcana-bot';
    export default tome('mine', (t) => t.type('tulips', () => ['yellow']));`;
  writeFileSync(join(plugins, 'mine.ts'), source);
  await chat.sees('Loaded mine');
  expect(await chat.end('!tulips')).toContain('yellow');
});

it('loads the packages that ARCANA_TOMES names', async () => {
  const plugins = folder();
  const home = join(plugins, 'node_modules/tulips');
  mkdirSync(home, { recursive: true });
  writeFileSync(join(home, 'package.json'), '{ "type": "module", "exports": "./index.js" }');
  const source = `import { tome } from 'arcana-bot';
    export default tome('mine', (t) => t.type('tulips', () => ['yellow']));`;
  writeFileSync(join(home, 'index.js'), source);
  const env = { ARCANA_PLUGINS: plugins, ARCANA_TOMES: 'tulips' };
  expect(await open({ env }).end('!tulips')).toContain('yellow');
});

it('shows where a word failed', async () => {
  const plugins = folder();
  const source = `import { tome } from 'arcana-bot';
    export default tome('mine', (t) => t.type('tulips', () => [].wilt()));`;
  writeFileSync(join(plugins, 'mine.ts'), source);
  const shown = await open({ env: { ARCANA_PLUGINS: plugins } }).end('!tulips');
  expect(shown).toMatch(/A word failed: .*wilt.*\n\s+at .*mine\.ts/);
});

it('completes words, names and commands on Tab', async () => {
  const chat = open({ isTTY: true });
  await chat.sees('owner in #general>');
  for (const key of '/as @chi\t\r') {
    chat.type(key);
    await new Promise(setImmediate);
  }
  await chat.sees('chiara in #general>');
  for (const key of '!memb\t no-av\t cou\t\r') {
    chat.type(key);
    await new Promise(setImmediate);
  }
  await chat.sees('15');
  await chat.end();
});

it('starts trouble, and serves one page however often it is asked', async () => {
  const chat = open();
  await chat.sees('/web shows');
  chat.type('/rogue\n/web\n/web\n');
  await chat.sees('banned femi');
  const urls = (await chat.end()).match(/http:\/\/127\S+/g);
  expect(urls).toEqual([urls[0], urls[0]]);
});

it('protects the server with the menus of setup, and reads its own spellbook back', async () => {
  const here = folder();
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(here);
  onTestFinished(() => cwd.mockRestore());
  const setUp = ['/in staff', '!setup', '/pick 1 #mod-log', '/pick 2 @Moderator, @Admin'];
  const arm = ['/press Add all books', '/press Confirm', '/press Arm them', '/press Confirm'];
  const book = ['!spellbook', '/save', '/attach spellbook.txt !spellbook import'];
  const answers = await answersTo(...setUp, ...arm, ...book, '/scam', '/rogue', '/raid');
  const [imported, scam, rogue, raid] = answers.slice(-4);
  expect(answers[3]).toMatch(/Log channel: #mod-log.*Staff roles: @Moderator @Admin/s);
  expect(answers[4]).toMatch(/`\n +There is more in question.txt/);
  expect(imported).toMatch(/nothing/i);
  expect(scam).toContain('0 were left standing');
  expect(rogue).toContain('deleted #old-events, and was then stopped');
  expect(raid).toContain('Paused invites kept the rest out');
});

it('uses a right-click command, and fills in its form', async () => {
  const offer = [
    '!ritual report why = this repost:#staff then #staff say:$why',
    '!offer report as:app',
    '/press Confirm',
  ];
  const answers = await answersTo(...offer, '/as femi', '/history', '/use 2 report', 'a scam');
  expect(answers.at(-1)).toMatch(/in #staff.*a scam.*only femi sees this/s);
});

it("presses an earlier message's button, and edits and deletes as Discord allows", async () => {
  const offer = ['!ritual art = me toggle:Artist', '!offer art', '1', '!here say:Pick buttons:Art'];
  const log = ['!ward log on:edit,delete this show to:#mod-log', '/as lena', '/press art'];
  const own = ['/in off-topic', 'one', '/history', '/edit 4 two', '/delete 1', '/delete 4'];
  const answers = await answersTo(...offer, ...log, ...own);
  expect(answers[6]).toContain('only lena sees this');
  expect(answers.slice(-3)).toEqual([
    expect.stringMatching(/Before: one.*After: two/s),
    expect.stringContaining('lena may not delete'),
    expect.stringMatching(/in #mod-log.*two/s),
  ]);
});
