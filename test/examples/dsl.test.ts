import { describe, expect, it } from 'vitest';
import { last, numbers } from '../../examples/array.js';
import { plan, project } from '../../examples/build-tool.js';
import { dispatch } from '../../examples/dispatcher.js';
import { farm, hillFarm } from '../../examples/farm.js';
import { changed, original } from '../../examples/immutable-string.js';
import { genovese, pizza } from '../../examples/pizza.js';
import { withParameters, withThis } from '../../examples/zoo.js';

describe('the pizza builder', () => {
  it('bakes what each block ordered', () => {
    expect(genovese).toEqual({ sauce: 'pesto', toppings: ['mozzarella', 'pine nuts'] });
    expect(pizza(() => {})).toEqual({ sauce: 'tomato', toppings: [] });
  });
});

describe('the array builder', () => {
  it('returns the array, or the value of the block', () => {
    expect(numbers).toEqual([1, 3]);
    expect(last).toBe(7);
  });
});

describe('the immutable string', () => {
  it('is reversed, then upper-cased, and the original stays', () => {
    expect([original.text, changed.text]).toEqual(['stressed', 'DESSERTS']);
  });
});

describe('the dispatcher', () => {
  it.each([
    [{ path: '/hello', query: { name: 'Ines' } }, 200, 'Hello, Ines'],
    [{ path: '/coffee' }, 418, 'Only tea'],
    [{ path: '/attic' }, 404, 'Nothing at /attic'],
  ])('answers %j', (request, status, body) => {
    expect(dispatch(request)).toEqual({ status, body });
  });
});

describe('the farm', () => {
  it('prints its outline', () => {
    expect(hillFarm).toBe('Hill Farm\n  barn\n    cow\n    goat\n  pond\n    duck');
  });

  it('refuses an animal outside a place', () => {
    expect(() => farm('Hill Farm', (f) => Reflect.get(f, 'animal')('cow'))).toThrow(
      '"animal" is not allowed in the farm block. Move it into the barn or pond block.',
    );
  });
});

describe('the zoo', () => {
  it.each([
    ['parameters', withParameters],
    ['this', withThis],
  ])('nests its buildings when written with %s', (_, zoo) => {
    expect(zoo).toEqual({
      keepers: ['Ines'],
      map: 'Tropical House\n  Reptile Room\n    gecko\n  toucan',
    });
  });
});

describe('the build tool', () => {
  it('plans dependencies first, and each once', () => {
    expect(plan(project, 'release')).toEqual([
      'esbuild app.ts --outfile=app.js',
      'vitest run',
      'npm publish',
    ]);
  });

  it('holds files, and tasks inside namespaces', () => {
    const unit = { kind: 'task', values: { variables: { CI: 'true' } } };
    expect(project.targets).toMatchObject({
      'app.js': { kind: 'file', values: { keep: true } },
      test: { kind: 'namespace', values: { targets: { unit } } },
    });
  });

  it('refuses an unknown target', () => {
    expect(() => plan(project, 'deploy')).toThrow('No such target: deploy');
  });
});
