import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { arcana, startArcana } from '../cli/built.js';

test('the built command serves the page, with no input, until it is stopped', async () => {
  const running = startArcana(['practice', '--web']);
  await running.printed('Ctrl+C');
  const [url] = /http:\S+/.exec(running.output.stdout);
  expect(await (await fetch(`${url}page.js`)).text()).toContain('Skip to the input');
  expect(await (await fetch(`${url}page.css`)).text()).toContain('.embed');
  expect(await running.kill('SIGINT')).toMatchObject({ status: 0, stderr: '' });
});

test('only practice takes --web', async () => {
  expect(await arcana(['run', '--web'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('arcana practice --web'),
  });
});

test('nothing that `arcana run` can import leads to the page', async () => {
  const { metafile } = await build({
    entryPoints: ['src/cli/run.ts'],
    bundle: true,
    packages: 'external',
    format: 'esm',
    write: false,
    metafile: true,
  });
  const files = Object.keys(metafile.inputs);
  expect(files).toContain('src/app/start.ts');
  expect(files.filter((file) => file.startsWith('src/practice'))).toEqual([]);
});
