import assert from 'node:assert/strict';
import { decodeText } from '../../src/workbook/csv/decode.js';
import { formatCsv, parseCsv } from '../../src/workbook/csv/parse.js';

const TEXT = 'Stage,Cost\nZürich,5 €\n';
const ROWS = [
  ['Stage', 'Cost'],
  ['Zürich', '5 €'],
];
const parsed = (text) => parseCsv('T', [text], () => '');
const rowsOf = (text) => parsed(text).rows.filter((cells) => cells.join('') !== '');

describe('CSV files', () => {
  const ENCODINGS = {
    'UTF-8': Buffer.from(TEXT),
    'UTF-8 with a byte-order mark': Buffer.from(`\ufeff${TEXT}`),
    'UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
    'UTF-16 without a mark': Buffer.from(TEXT, 'utf16le'),
    'big-endian UTF-16': Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(TEXT.replace('€', '\x80'), 'latin1'),
  };
  for (const [name, bytes] of Object.entries(ENCODINGS))
    it(`decodes ${name}`, () => assert.equal([...decodeText(bytes, 'T.csv').pieces].join(''), TEXT));

  it('says when it had to assume a code page', () => {
    assert.match(decodeText(ENCODINGS['Windows-1252'], 'T.csv').notice, /read as Windows-1252/);
    assert.equal(decodeText(ENCODINGS['UTF-8'], 'T.csv').notice, undefined);
  });

  it('refuses a file that is not text', () =>
    assert.throws(() => decodeText(Buffer.from('PK\x03\x04\0\0abcdefghijklmnop'), 'T.csv'), /not a text file/));

  const FORMS = [
    'Stage;Cost\r\nZürich;5 €',
    'Stage\tCost\rZürich\t5 €\r',
    'sep=|\nStage|Cost\nZürich|5 €',
    '"Stage","Cost"\n="Zürich", "5 €"\n\x1a',
  ];
  for (const text of FORMS) it(`splits ${JSON.stringify(text)}`, () => assert.deepEqual(rowsOf(text), ROWS));

  it('does not take decimal commas for separators', () => {
    assert.deepEqual(rowsOf('Stage;Cost, net\nA;1,5\nB;2,5').at(-1), ['B', '2,5']);
  });

  it('points at a quote that is not closed', () => assert.match(parsed('A,B\n1,2\n"3,4\n5,6').fault, /T!A3/));

  it('writes text so that it cannot run as a formula', () => {
    const csv = formatCsv([['=A1', '@x', '-1', -1, '001', 'a,"b"', true, null]]);
    assert.equal(csv, `\ufeff"'=A1","'@x","'-1",-1,"001","a,""b""",TRUE,\r\n`);
  });
});
