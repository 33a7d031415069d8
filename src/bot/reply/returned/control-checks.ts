import { TomeError } from '../../../spell/syntax/errors.js';
import { placesIn } from '../../../spell/syntax/ritual.js';
import { type Loose, listIn, withOnly } from './shapes.js';

const TRIGGER = ['spell', 'values', 'form'];
const STYLES = ['primary', 'secondary', 'success', 'danger'];
const MOST_ROWS = 5;

function need(isMet: unknown, otherwise: string): void {
  if (!isMet) throw new TomeError(otherwise);
}

const isText = (value: unknown): value is string =>
  typeof value === 'string' && value.trim() !== '';

/** Throws a `TomeError` for a control that could not be sent, or could not work. */
export function checkControls({
  buttons,
  menus,
  components,
}: Record<'buttons' | 'menus' | 'components', Loose[]>): void {
  for (const button of buttons) checkButton(button);
  for (const menu of menus) checkMenu(menu);
  need(
    Math.ceil(buttons.length / 5) + menus.length + components.length <= MOST_ROWS,
    `A message has ${MOST_ROWS} rows, each of five buttons or one menu.`,
  );
}

function checkButton(button: Loose): void {
  withOnly(['label', 'emoji', 'style', 'disabled', 'url', 'id', ...TRIGGER], 'A button', button);
  const { label, style = 'secondary', spell, url, id } = button;
  need(isText(label), 'A button needs a `label`.');
  need(STYLES.includes(style as string), `A button's \`style\` is one of: ${STYLES.join(', ')}.`);
  const targets = ['spell', 'url', 'id'].filter((key) => key in button);
  need(
    targets.length === 1 && isText(spell ?? url ?? id),
    'A button needs one of `spell`, `url` and `id`.',
  );
  if (spell) checkTrigger(button);
}

function checkMenu(menu: Loose): void {
  withOnly(['placeholder', 'options', 'of', 'most', 'id', ...TRIGGER], 'A menu', menu);
  const { placeholder, of, most, id } = menu;
  const options = listIn(menu, 'options');
  need(isText(placeholder), 'A menu needs a `placeholder`.');
  need(
    of
      ? ['roles', 'channels', 'members'].includes(of as string) && !menu.options
      : options.length > 0 && options.length <= 25,
    "A menu needs 1 to 25 `options`, or else `of`: 'roles', 'channels' or 'members'.",
  );
  need(!most || of || id, 'Only a menu with `of` or an `id` can have `most`.');
  need(!(of && menu.form), 'A menu with `of` cannot have a `form`.');
  for (const option of options) {
    withOnly(['label', 'description', 'value', ...TRIGGER], 'An option', option);
    need(isText(option.label), 'An option needs a `label`.');
  }
  if (id) return;
  for (const option of of ? [{}] : options) checkTrigger({ ...menu, ...option });
}

function checkTrigger({ spell, values = {}, form }: Loose): void {
  need(isText(spell), 'Give the menu, or each of its options, a `spell`.');
  need(
    Object.values(values as Loose).every((value) => typeof value === 'string'),
    'Each of `values` is a string.',
  );
  if (!form) return;
  const { title, fields = {} } = withOnly(['title', 'fields'], 'A form', form as Loose);
  const entries = Object.entries(fields as Record<string, Loose | string>);
  need(
    isText(title) && !Array.isArray(fields) && entries.length > 0 && entries.length <= 5,
    "A form needs a `title` and 1 to 5 `fields`, such as { why: 'Your reason' }.",
  );
  for (const [name, field] of entries) {
    const { label } =
      typeof field === 'string'
        ? { label: field }
        : withOnly(['label', 'long', 'default'], 'A field', field);
    need(isText(label), `The field \`${name}\` needs a \`label\`.`);
    need(
      placesIn(spell as string).includes(name.toLowerCase()),
      `The form's spell never uses $${name}.`,
    );
  }
}
