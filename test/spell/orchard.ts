import { tome } from 'arcana-bot';

interface Tree {
  name: string;
  size: unknown;
}

const trees: Tree[] = [
  { name: 'oak', size: 'large' },
  { name: 'yew', size: 'small' },
];

const resize = (picked: Tree[], size: unknown): Tree[] => picked.map((tree) => ({ ...tree, size }));

const orchard = tome('orchard', (t) => {
  t.type('arboria', () => trees, 'Every tree');
  t.selector('minimis', (all: Tree[]) => all.filter((tree) => tree.size === 'small'));
  t.action('gorgal', (options, picked: Tree[]) => resize(picked, options.size));
  t.refinement('grandis', (options) => {
    options.size = 'large';
  });
});
export default orchard;
