import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';

export interface Asset {
  type: string;
  body: string | Uint8Array;
}

const HERE = fileURLToPath(new URL('.', import.meta.url));

/** Bundles the page as it is asked for, so that neither a clone nor the package needs a build. */
export async function loadAssets(): Promise<Map<string, Asset>> {
  const [page, icon, script, styles] = await Promise.all([
    readFile(new URL('static/index.html', import.meta.url)),
    readFile(new URL('static/icon.svg', import.meta.url)),
    // As an import, this finds main.tsx in a clone and main.js in the package.
    bundle({ stdin: { contents: "import './page/main.js';", resolveDir: HERE } }),
    bundle({ entryPoints: ['static/page.css'] }),
  ]);
  return new Map([
    ['/', { type: 'text/html; charset=utf-8', body: page }],
    ['/icon.svg', { type: 'image/svg+xml', body: icon }],
    ['/page.js', { type: 'text/javascript; charset=utf-8', body: script }],
    ['/page.css', { type: 'text/css; charset=utf-8', body: styles }],
  ]);
}

async function bundle(source: BuildOptions): Promise<string> {
  const { outputFiles } = await build({
    ...source,
    absWorkingDir: HERE,
    bundle: true,
    write: false,
    format: 'esm',
    jsx: 'automatic',
    jsxImportSource: 'preact',
    tsconfigRaw: {},
    logLevel: 'silent',
  });
  return outputFiles.map(({ text }) => text).join('');
}
