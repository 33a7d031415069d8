import { type Block, build } from 'arcana-bot/dsl';

type Sauce = 'tomato' | 'pesto' | 'white';

/** An ordinary class: a builder needs to know nothing of the kit. */
class PizzaBuilder {
  #sauce: Sauce = 'tomato';
  readonly #toppings: string[] = [];

  sauce(sauce: Sauce): this {
    this.#sauce = sauce;
    return this;
  }

  topping(name: string): this {
    this.#toppings.push(name);
    return this;
  }

  bake() {
    return { sauce: this.#sauce, toppings: [...this.#toppings] };
  }
}

export function pizza(block: Block<Omit<PizzaBuilder, 'bake'>>) {
  return build(new PizzaBuilder(), block).bake();
}

export const genovese = pizza(({ sauce, topping }) => {
  sauce('pesto');
  topping('mozzarella').topping('pine nuts');
});
