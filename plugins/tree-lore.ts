import { type Context, tome } from 'arcana-bot';

// The tutorial tome: one word of each category. Try `!arboria minimis gorgal grandis`, then `!undo`.

interface Tree {
  name: string;
  size: string;
}

const SEEDLINGS = { oak: 'large', birch: 'small', rowan: 'small', yew: 'medium', hazel: 'small' };

function treesOf({ storage }: Context): Tree[] {
  return Object.entries(SEEDLINGS).map(([name, size]) => ({
    name,
    size: storage.get<string>(name) ?? size,
  }));
}

export default tome('tree-lore', { description: 'A grove to practise on' }, (t) => {
  const trees = t.kind<Tree>('trees', {
    id: (tree) => tree.name,
    line: (tree) => `${tree.name} (${tree.size})`,
    fields: { size: (tree) => tree.size },
    find: (names, context) => treesOf(context).filter((tree) => names.includes(tree.name)),
  });

  t.chapter({ kind: trees, permission: 'none', anywhere: true }, (grove) => {
    grove.type('arboria', { description: 'Every tree', examples: ['arboria'], get: treesOf });

    grove.filter('minimis', {
      description: 'Only the small trees',
      examples: ['arboria minimis'],
      test: (tree) => tree.size === 'small',
    });

    const grandis = grove.refinement('grandis', {
      description: 'Makes the trees large',
      examples: ['arboria minimis gorgal grandis'],
    });

    grove.action('gorgal', {
      description: 'Resizes trees, to medium unless refined',
      examples: ['arboria minimis gorgal grandis'],
      done: 'Resized',
      already: 'that size already',
      refinements: [grandis],
      read: (tree, { storage }) => storage.get<string>(tree.name) ?? tree.size,
      want: (_, { options }) => (options.grandis ? 'large' : 'medium'),
      write: (tree, size, { storage }) => storage.set(tree.name, size),
    });
  });
});
