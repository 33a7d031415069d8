// Joins what tsc has put in a folder into a few files, as Node takes longer to find and link 600
// modules than to run them. All entry points share those files, and so one copy of each class.
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { build, transform } from 'esbuild';

const ENTRY_POINTS = {
  index: 'index.js',
  dsl: 'dsl/index.js',
  testing: 'practice/testing.js',
  cli: 'cli/main.js',
};
/** These are many small files too, and no tome is handed anything of theirs. */
const TAKEN_IN = ['kysely', 'zod/v3'];

const dist = resolve(process.argv[2] ?? 'dist');
const outdir = join(dist, 'bundle');
const pathFrom = (folder, file) => `./${relative(folder, file).replaceAll(sep, '/')}`;

const asIfUnmoved = {
  name: 'as-if-unmoved',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (kind !== 'entry-point' && !TAKEN_IN.includes(path)) return { path, external: true };
    });
    // A module that looks for files beside itself goes on looking where tsc put it.
    bundler.onLoad({ filter: /\.js$/ }, async ({ path }) => {
      const text = readFileSync(path, 'utf8').replace(/^#!.*/, '');
      if (!text.includes('import.meta.url')) return undefined;
      const url = `new URL(${JSON.stringify(pathFrom(outdir, path))}, import.meta.url).href`;
      const { code } = await transform(text, { define: { 'import.meta.url': 'unmovedUrl' } });
      return { contents: `const unmovedUrl = ${url};\n${code}` };
    });
  },
};

/** To import a CommonJS package, Node first scans it for the names of its exports, which is slow. */
const requireDiscord = {
  name: 'require-discord',
  setup(bundler) {
    bundler.onResolve({ filter: /^discord\.js$/ }, ({ path }) => ({ path, namespace: 'required' }));
    bundler.onLoad({ filter: /./, namespace: 'required' }, ({ path }) => ({
      contents: [
        "import { createRequire } from 'node:module';",
        `const all = createRequire(import.meta.url)('${path}');`,
        'const take = (name) => all[name];',
        ...Object.keys(createRequire(import.meta.url)(path)).map(
          (name) => `export const ${name} = /* @__PURE__ */ take('${name}');`,
        ),
      ].join('\n'),
    }));
  },
};

await build({
  entryPoints: Object.entries(ENTRY_POINTS).map(([out, file]) => ({ out, in: join(dist, file) })),
  outdir,
  absWorkingDir: dist,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  tsconfigRaw: {},
  plugins: [requireDiscord, asIfUnmoved],
});

for (const [name, file] of Object.entries(ENTRY_POINTS)) {
  const path = join(dist, file);
  const bundled = pathFrom(dirname(path), join(outdir, `${name}.js`));
  const start = name === 'cli' ? '#!/usr/bin/env node\nimport' : 'export * from';
  writeFileSync(path, `${start} '${bundled}';\n`);
}
chmodSync(join(dist, ENTRY_POINTS.cli), 0o755);

const licences = TAKEN_IN.map((entry) => {
  const [name] = entry.split('/');
  const licence = new URL(`../node_modules/${name}/LICENSE`, import.meta.url);
  return `These files hold code of ${name}.\n\n${readFileSync(licence, 'utf8')}`;
});
writeFileSync(join(outdir, 'LICENSES'), licences.join('\n\n'));
