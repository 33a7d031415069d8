import { createInterface } from 'node:readline/promises';
import type { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { type Environment, readSettings } from '../../app/settings/settings.js';
import { Session } from '../session.js';
import { Chat } from './chat.js';
import { obey } from './commands.js';
import { complete } from './completion.js';
import { type Output, Screen } from './screen.js';

const SUGGESTIONS = [
  ['members joined:10m no-avatar', 'find the raiders'],
  ['messages everywhere contains:"free nitro" authors ban preview', 'see whom a ban would hit'],
  ['grimoire', 'find a word, or spells for a job'],
  ['setup', 'protect the server; then try /raid, /scam and /rogue'],
];
/** After this a terminal gets its prompt back, so that a long cast can be cancelled. */
const PROMPT_DELAY_MS = 1000;

export interface Terminal {
  env: Environment;
  input: Readable & { isTTY?: boolean };
  output: Output;
}

/** Chats with the real bot in a made-up community, until the input ends. Nothing is kept. */
export async function openPractice({ env, input, output }: Terminal): Promise<void> {
  const { prefix } = readSettings({ ARCANA_PREFIX: env.ARCANA_PREFIX });
  const screen = new Screen(output, Boolean(output.isTTY) && !env.NO_COLOR);
  const session = new Session().on('notice', ({ text, isFault }) =>
    isFault ? screen.complain(text) : screen.note(text),
  );
  await session.start(env);
  const chat = new Chat(session, screen, prefix);
  try {
    welcome(chat);
    await converse(chat, input, output);
  } finally {
    // A page that could not be served has been complained of already.
    const web = await chat.web?.catch(() => undefined);
    await web?.close();
    await session.kit.close();
  }
}

function welcome({ screen, kit, prefix }: Chat): void {
  const { paint } = screen;
  screen.print(`Welcome to ${paint('bold', kit.guild.name)}, a practice server that only you see.`);
  screen.print('You own it. A scam is going round, and a raid has just begun. Try:\n');
  for (const [spell, does] of SUGGESTIONS) {
    screen.print(`  ${paint('cyan', prefix + spell)}\n    ${paint('dim', `to ${does}`)}`);
  }
  screen.note('\nTab completes. /help shows how to switch member or channel; /quit leaves.');
  screen.note('/web shows it all in the browser, with cards, pictures and a tour.');
  screen.note(`Tomes saved in ${kit.pluginsDir} load at once.`);
}

async function converse(chat: Chat, input: Terminal['input'], output: Output): Promise<void> {
  const { screen } = chat;
  const terminal = Boolean(input.isTTY && output.isTTY);
  const completer = (line: string) => complete(chat, line);
  const editor = createInterface(terminal ? { input, output, completer } : { input });
  let open = true;
  editor.on('close', () => {
    open = false;
    if (screen.editor) output.write('\n');
    screen.editor = undefined;
  });
  // Whoever read the output has gone, as `head` does.
  output.on('error', () => editor.close());
  const ask = () => {
    if (!terminal || !open) return;
    screen.print('');
    screen.editor = editor;
    editor.setPrompt(chat.prompt);
    editor.prompt(true);
  };

  ask();
  for await (const typed of editor) {
    const line = typed.replace(/^\uFEFF/, '').trim();
    screen.editor = undefined;
    if (/^\/(quit|exit)$/i.test(line)) break;
    if (line) {
      if (!terminal) screen.print(`\n${chat.prompt}${line}`);
      const done = obey(chat, line).catch((error: Error) => screen.complain(error.message));
      await (terminal
        ? Promise.race([done, setTimeout(PROMPT_DELAY_MS, 0, { ref: false })])
        : done);
    }
    ask();
  }
  editor.close();
}
