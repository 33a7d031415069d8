import {
  type EntriesOf,
  entriesOf,
  mapOf,
  Properties,
  scalar,
  setOf,
  types,
  type Values,
} from 'arcana-bot/dsl';

const task = {
  command: scalar(types.string, { transform: (command) => command.trim() }),
  dependencies: setOf(types.string, { singular: 'dependency' }),
  variables: mapOf(types.string, { singular: 'variable' }),
};

const file = { ...task, keep: scalar(types.boolean, { default: () => true }) };

// Only a schema that contains itself needs its type written out.
type Namespace = {
  targets: EntriesOf<{ namespace: Namespace; task: typeof task; file: typeof file }>;
};
const namespace: Namespace = { targets: entriesOf(() => ({ namespace, task, file })) };

export const project = new Properties(namespace)
  .configure(({ namespace, task, file }) => {
    file('app.js', (t) => t.command('esbuild app.ts --outfile=app.js'));
    namespace('test', ({ task }) => {
      task('unit', (t) => {
        t.dependency('app.js');
        t.variable('CI', 'true');
        t.command('vitest run');
      });
    });
    task('release', (t) => t.dependencies(['app.js', 'test:unit']));
    // A second mention reopens the same task.
    task('release', (t) => t.command(' npm publish '));
  })
  .read();

/** The commands that make a target, dependencies first and each target once. */
export function plan(root: Values<Namespace>, goal: string, seen = new Set<string>()): string[] {
  if (seen.has(goal)) return [];
  seen.add(goal);
  const { dependencies, command } = find(root, goal.split(':'));
  const before = dependencies.flatMap((dependency) => plan(root, dependency, seen));
  return command ? [...before, command] : before;
}

function find(within: Values<Namespace>, [name = '', ...rest]: string[]): Values<typeof task> {
  const target = within.targets[name];
  if (target?.kind === 'namespace') return find(target.values, rest);
  if (!target || rest.length > 0) throw new Error(`No such target: ${[name, ...rest].join(':')}`);
  return target.values;
}
