import { Domains, escapeText, fold, type Link, type Media, readMessage, tome } from 'arcana-bot';
import { MESSAGE_FIELDS, PART, type Part, partsOf } from './lib/parts.js';
import { searching } from './lib/search.js';

const LONGEST_LINE = 120;

const domains = searching<Part & Link>(
  {
    description: 'a domain such as youtube.com',
    parse: (text) => (new Domains([text]).size > 0 ? text : undefined),
  },
  (texts) => {
    const all = new Domains(texts);
    return (link) => all.has(link);
  },
);

/** Windows drops dots and spaces from the end of a name, and so runs `a.exe.` too. */
const plainName = ({ name }: Media) => fold(name).replace(/[.\s]{1,99}$/, '');

const lineOf = (text: string, { message }: Part) =>
  `${escapeText([...text].slice(0, LONGEST_LINE).join(''))} · ${message.url}`;

export default tome('parts', { description: 'The links and files in messages' }, (t) => {
  const links = t.kind<Part & Link>('links', {
    ...PART,
    label: ({ url }) => url,
    line: (link) => lineOf(link.url, link),
    fields: { domain: ({ host }) => host, ...MESSAGE_FIELDS },
  });
  t.selector('links', {
    description: 'The links in these messages. A masked link is its real target',
    examples: ['this links not domain:youtube.com,github.com delete'],
    synonyms: ['urls'],
    kind: 'messages',
    gives: links,
    select: (messages) =>
      partsOf(messages, (message) =>
        readMessage(message).links.map((link, key) => ({ message, key, ...link })),
      ),
  });
  t.filter('domain', {
    description: 'Links to this domain or one of its subdomains',
    examples: ['messages within:1d links domain:bit.ly,tinyurl.com'],
    synonyms: ['host', 'site'],
    kind: links,
    ...domains,
  });

  const files = t.kind<Part & Media>('files', {
    ...PART,
    label: ({ name }) => name,
    line: (file) => lineOf(file.name, file),
    fields: {
      extension: (file) => /\.([^.]+)$/.exec(plainName(file))?.[1],
      type: ({ kind }) => kind,
      url: ({ url }) => url,
      ...MESSAGE_FIELDS,
    },
  });
  t.selector('files', {
    description: 'The files that were uploaded with these messages, or forwarded',
    examples: ['this files extension:exe,scr delete'],
    synonyms: ['attachments', 'uploads'],
    kind: 'messages',
    gives: files,
    select: (messages) =>
      partsOf(messages, (message) =>
        readMessage(message).files.map((file, key) => ({ message, key, ...file })),
      ),
  });
  t.filter('extension', {
    description: 'Files whose name has this ending',
    examples: ['messages within:1d files not extension:png,jpg'],
    synonyms: ['ext', 'filetype'],
    kind: files,
    value: {
      description: 'an ending such as png',
      parse: (text) => /^\*?\.?([^\s.*][^\s*]*)$/.exec(fold(text))?.[1],
    },
    test: (file, { value }) => plainName(file).endsWith(`.${value}`),
  });
});
