// Performs the Dockerfile's steps in a folder, for machines with no Docker engine, and then casts
// a spell on the result. It shows that the steps work, and nothing about the base image.
import assert from 'node:assert/strict';
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { practice } from '../dist/practice/testing.js';

const folder = process.argv[2];
const linesOf = (file) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .filter((line) => /^[^#\s]/.test(line));
const stages = new Map();
let stage;

const inside = (path) => join(stage.root, path);

function inContext(path) {
  assert(linesOf('.dockerignore').includes(`!${path}`), `.dockerignore leaves out ${path}`);
  return path;
}

const INSTRUCTIONS = {
  FROM([image, , name = 'final']) {
    const major = process.versions.node.split('.')[0];
    assert(image.startsWith(`node:${major}-`), `${image} is not Node ${major}`);
    stage = { root: join(folder, name), env: {} };
    stages.set(name, stage);
  },
  WORKDIR([path]) {
    stage.cwd = inside(path);
    mkdirSync(stage.cwd, { recursive: true });
  },
  COPY(words) {
    const from = words[0].startsWith('--from=') && stages.get(words.shift().split('=')[1]);
    const target = words.pop();
    for (const source of words) {
      cpSync(
        from ? join(from.root, source) : inContext(source),
        join(stage.cwd, target, target.endsWith('/') ? basename(source) : ''),
        { recursive: true, verbatimSymlinks: true },
      );
    }
  },
  RUN(words) {
    const env = { ...process.env, ...stage.env };
    execSync(words.join(' '), { cwd: stage.cwd, env, stdio: 'inherit' });
  },
  ENV(pairs) {
    for (const [name, value] of pairs.map((pair) => pair.split('='))) {
      stage.env[name] = value.startsWith('/') ? inside(value) : value;
    }
  },
  USER([ids]) {
    [stage.uid, stage.gid] = ids.split(':').map(Number);
  },
  VOLUME([path]) {
    stage.volume = inside(path);
  },
  ENTRYPOINT(words) {
    stage.entrypoint = JSON.parse(words.join(' '));
  },
  CMD(words) {
    stage.command = JSON.parse(words.join(' '));
  },
};

for (const line of linesOf('Dockerfile')) {
  console.log(line);
  const [instruction, ...words] = line.split(/\s+/);
  assert(instruction in INSTRUCTIONS, `${instruction} cannot be replayed`);
  INSTRUCTIONS[instruction](words);
}

const { cwd, uid, gid, entrypoint, command, volume } = stage;
assert(uid > 0, 'The image runs as root');
const kit = await practice({ bot: false });
const { DISCORD_TOKEN, DISCORD_API_URL } = kit.env;
const env = { PATH: process.env.PATH, DISCORD_TOKEN, DISCORD_API_URL, ...stage.env };
const [program, ...args] = [...entrypoint, ...command];
const bot = spawn(program, args, { cwd, uid, gid, env, stdio: 'inherit' });
const exited = once(bot, 'exit');
try {
  assert.match((await kit.owner.say('!grimoire gorgal')).text, /gorgal.*action/);
  assert(existsSync(join(volume, 'arcana.db')), 'The store is not in the volume');
} finally {
  bot.kill('SIGTERM');
  await exited;
  await kit.close();
}
assert.equal(bot.exitCode, 0);
console.log('The replayed image answered, and stopped on SIGTERM.');
