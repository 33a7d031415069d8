import { type ActionCall, type FieldValue, Refusal } from 'arcana-bot';

/** The id of the channel that the answer goes to. */
export function destinationOf({ options, channel }: ActionCall): string {
  return (options.to ?? channel)?.id ?? '';
}

/**
 * The values of each field that the answer's readers may be shown unasked. One that declines, as
 * when it is switched off, is left out.
 */
export async function columnsOf(
  items: readonly unknown[],
  call: ActionCall,
  isWanted: (name: string) => boolean = () => true,
): Promise<Map<string, FieldValue[]>> {
  const { fields, kind } = call;
  const columns = new Map<string, FieldValue[]>();
  for (const name of fields.names(kind, destinationOf(call) || undefined).filter(isWanted)) {
    try {
      columns.set(name, await fields.values(kind, name, items));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return columns;
}

/** The start of a text, cut between characters. */
export function startOf(text: string, most: number): string {
  const characters = [...text.slice(0, 2 * most + 2)];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}
