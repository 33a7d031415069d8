import { describe, expect, test } from 'vitest';
import { countRepeats } from '../../src/text/characters.js';
import { isDisguised } from '../../src/text/look-alikes.js';
import { Words } from '../../src/text/words.js';
import { embed, read } from './messages.js';

const OTHERS = Array.from({ length: 30 }, (_, at) => `zq${at}x`);

/** A long list is searched in another way than a short one, so every case tries both. */
const found = (entry, fields) =>
  [[entry], [...OTHERS, entry]].map((entries) => new Words(entries).foundIn(read(fields)));
const cases = (table) =>
  Object.entries(table).flatMap(([entry, texts]) => texts.map((text) => [entry, text]));

const CARROTS = [
  'CARROT',
  'cárröt',
  'ca\u0301rrot',
  'c̷̢a̸͚r̵̰ṟ̴o̶͙t̶',
  '\u0441\u0430rr\u043et',
  'cαrrοt',
  'ᴄᴀʀʀᴏᴛ',
  'ｃａｒｒｏｔ',
  '𝐜𝐚𝐫𝐫𝐨𝐭',
  '𝓬𝓪𝓻𝓻𝓸𝓽',
  'ⓒⓐⓡⓡⓞⓣ',
  '🅲🅰🆁🆁🅾🆃',
  '🇨 🇦 🇷 🇷 🇴 🇹',
  '🇨🇦🇷🇷🇴🇹',
  'ᶜᵃʳʳᵒᵗ',
  'carrøt',
  'Ꮯarrօt',
  'carrㅇt',
  'c卂rrot',
  'carr0t',
  'c4rr07',
  'c@rrot',
  '¢arrot',
  '@carr0t',
  'carr0t!',
  'c a r r o t',
  'c.a.r.r.o.t',
  'c-a-r-r-o-t',
  'c_a_r_r_o_t',
  'c\na\nr\nr\no\nt',
  'c . a . r . r . o . t',
  'c🥕a🥕r🥕r🥕o🥕t',
  "c'a'r'r'o't now",
  'c á r r 0 t',
  '\u0441 \u0430 r r \u043e t',
  '**c** ||a|| r\u200b r o t',
  'C 4 R R 0 T',
  'c.a r-r.o t',
  'carrot™',
  "the carrot's top",
  'my_carrot_cake',
  'carrot.png',
  '今日はcarrotを買った',
  'carrot을',
  'ฉันกินcarrotทุกวัน',
];

describe('disguises are seen through', () => {
  test.each(
    cases({
      carrot: CARROTS,
      '*carrot*': [...CARROTS, 'mycarrots', 'x c a r r o t s'],
      'carrot*': ['carrots', 'c a r r o t s'],
      '*carrot': ['babycarrot'],
      beet: [
        '+beet!',
        '_beet_',
        'béet',
        'a b e e t',
        "it's a b e e t",
        "I'm a b e e t",
        'b.e.e.t s.o.u.p',
        'b e e t  s o u p',
        'b33t',
      ],
      kill: ['k1ll', 'ki11', 'k!ll', 'kiII'],
      scam: ['$cam', '5cam'],
      "*don't tell*": ['don\u2019t tell anyone', 'D O N T T E L L'],
      'don\u2019t': ["I don't"],
      'free nitro': [
        'FREE   nitro',
        'free\nnitro',
        'free-nitro',
        'fr33 n1tr0',
        'free n i t r o',
        'f r e e n i t r o',
      ],
      'c++': ['I like c++.'],
      $money: ['get $money now'],
      '@everyone': ['hi @everyone'],
      'f*ck': ['oh f*ck'],
      '🖕': ['ok🖕🏽'],
      '🇺🇸': ['🇺🇸🇺🇸'],
      1488: ['it is 1488.'],
      café: ['CAFE', 'café'],
      straße: ['STRASSE'],
      istanbul: ['İSTANBUL', 'ıstanbul'],
      кот: ['Это мой кот.', 'КОТ', 'кoт', 'к0т', 'к о т', 'к.o.т', 'ко\u0301т'],
      καρότο: ['ΚΑΡΟΤΟ', 'ένα καρότο', 'καρoτο'],
      大根: ['今日は大根を買った', '大 根', '大.根'],
      カギ: ['ｶｷﾞをなくした'],
      แครอท: ['ฉันชอบแครอทมาก'],
      당근: ['당근을 샀다', '당 근'],
      جزر: ['هذا جَزَر', 'جـــزر'],
      गाजर: ['यह गाजर है'],
    }),
  )('%j in %j', (entry, text) => {
    expect(found(entry, text)).toEqual([true, true]);
  });
});

describe('innocent text is left alone', () => {
  test.each(
    cases({
      '*carrot*': [
        'the car rotates',
        'car, rot',
        'car-rot',
        'c a r rotates',
        { content: 'a car', ...embed({ title: 'rot' }) },
      ],
      'free nitro': [
        'free. Nitro is not',
        'carefree nitro',
        { content: 'free', ...embed({ title: 'nitro' }) },
      ],
      'the rapist': ['therapist'],
      beet: ['a beetle', 'beetée', 'b e e t l e', 'sugarbeet', 'bee t', 'beetß'],
      'beet*': ['sugarbeet'],
      '*beet': ['beetle'],
      ass: ['class', 'c l a s s', '455', '4 5 5', 'as s', 'Straße', 'assez'],
      '*sos*': ['error 505', 'id5050a'],
      won: ["I won't"],
      us: ['🇺🇸'],
      '*oo*': ['😀😀', 'a😀b😀c'],
      'c++': ['c', 'abc++'],
      '*pea*': ['Какая быстрая реакция', 'р е а к ц и я'],
      cop: ['На полу лежит сор', 'с о р'],
      pot: ['Закрой рот', 'ροτ'],
      '*tax*': ['птах', 'ταχύς'],
      kai: ['εγώ και εσύ', 'ΚΑΙ'],
      кот: ['который час', 'kot'],
      мой: ['мои книги'],
      мої: ['моі'],
      '*かき*': ['かぎをなくした', 'かき\u3099'],
      '*ハン*': ['パンを食べる'],
      '*ca*': ['匚卂', '我们今天去学校'],
      시발: ['시발점에서 출발'],
      कम: ['कमी है', 'काम'],
      ปา: ['ป่าไม้'],
      كتب: ['مكتبة'],
      sik: ['sıkıntı yok', 'Musik'],
      ong: ['Tôi không uống'],
      con: ['une leçon', 'const icon = a[i] + b[j];'],
      '*': ['anything'],
      '\u200b': ['anything', ''],
    }),
  )('%j not in %j', (entry, text) => {
    expect(found(entry, text)).toEqual([false, false]);
  });
});

test('a name has no markup', () => {
  expect(new Words(['carrot']).foundIn('Ｃarrot_King')).toBe(true);
  expect(new Words(['carrot']).foundIn('car**rot**')).toBe(false);
});

test('each of 20,000 entries is found, and nothing else', () => {
  const word = (at) => `w${at.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'[digit])}`;
  const entries = Array.from({ length: 20_000 }, (_, at) => word(at));
  const words = new Words(entries);
  expect(entries.filter((entry) => !words.foundIn(`so ${entry} then`))).toEqual([]);
  expect(words.foundIn(`so ${word(20_000)} then`)).toBe(false);
});

test.each([
  ...['𝓢𝓪𝓶', 'Ｓａｍ', 'ⓢⓐⓜ', '🆂🅰🅼', 'ꜱᴀᴍ', 'S\u0430m', 'S̶a̶m̶', 'S\u0351\u0352\u0353am'].map(
    (it) => [it, true],
  ),
  ...[
    'Sam',
    'Jose\u0301',
    'Łukasz',
    'Yıldız',
    'Nguyễn',
    'Ọ̀ṣun',
    'Саша K',
    'Ελένη',
    'ｻｸﾗ',
    'محمد',
    'हिन्दी',
    'Sam™ 🇫🇷 👩‍🚀',
  ].map((it) => [it, false]),
])('tells whether the name %s is in disguise', (name, expected) => {
  expect(isDisguised(name)).toBe(expected);
});

test.each([
  ['', 0],
  ['hello there', 2],
  ['NOoooo', 5],
  ['a\u200ba\u200ba', 3],
  ['spam Spam\nspam eggs spam', 3],
  ['a        b', 1],
  ['😀😀😀😀', 4],
])('counts the repeats in %j', (text, expected) => {
  expect(countRepeats(text)).toBe(expected);
});
