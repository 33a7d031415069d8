import { useState } from 'preact/hooks';
import type { FormField, Form as FormView } from '../../../server/model/interaction.js';
import { usePage } from '../context.js';
import { Popup } from './popup.js';

/** What Discord calls a modal. */
export function Form({ form }: { form: FormView }) {
  const { ask, askQuietly, tell } = usePage();
  const [fault, setFault] = useState<string>();
  const close = () => ask({ do: 'close-form' });

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    const element = event.currentTarget as HTMLFormElement;
    const entries = [...new FormData(element)].map(([id, value]) => [id, String(value)]);
    const { error } = await askQuietly({ do: 'submit', answers: Object.fromEntries(entries) });
    if (element.isConnected) setFault(error);
    else if (error) tell({ text: error, isFault: true });
  }

  return (
    <Popup class="form" label={form.title} onClose={close}>
      <form onSubmit={submit}>
        <h2>{form.title}</h2>
        {form.fields.map((field) => (
          <Field key={field.id} field={field} />
        ))}
        {fault && (
          <p class="mistake" role="alert">
            {fault}
          </p>
        )}
        <footer>
          <button type="button" class="button" onClick={close}>
            Cancel
          </button>
          <button type="submit" class="button primary">
            Submit
          </button>
        </footer>
      </form>
    </Popup>
  );
}

function Field({ field }: { field: FormField }) {
  const props = {
    id: `field-${field.id}`,
    name: field.id,
    defaultValue: field.value,
    placeholder: field.placeholder,
    required: field.required,
    minLength: field.shortest,
    maxLength: field.longest,
  };
  return (
    <div>
      <label for={props.id}>{field.label}</label>
      {field.long ? <textarea rows={4} {...props} /> : <input {...props} />}
    </div>
  );
}
