import { InputError } from '../../tables/diagnostics.js';

const SAVE_AS_UTF8 = 'In Excel, use Save As and choose CSV UTF-8.';
/** Node 20 decodes Windows-1252 as Latin-1, which lacks these. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A long file is decoded this many bytes at a time, so that its text is never held whole. */
const PIECE = 1 << 16;

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Anything else is Windows-1252, with a notice. */
export function decodeText(bytes: Uint8Array, fileName: string): { pieces: Iterable<string>; notice?: string } {
  const isMarked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const wide = wideEncoding(bytes);
  if (!wide && bytes.includes(0)) throw new InputError(`${fileName} is not a text file. ${SAVE_AS_UTF8}`);
  const isDamaged = !wide && !isUtf8(bytes);
  const encoding = wide ?? (isDamaged ? 'windows-1252' : 'utf-8');
  const how = isMarked
    ? 'is marked as UTF-8, but some of its bytes are not, and those are read as Windows-1252'
    : 'is read as Windows-1252 (Western European)';
  return {
    pieces: { [Symbol.iterator]: () => (isDamaged && isMarked ? mendedPieces(bytes) : piecesOf(bytes, encoding)) },
    ...(isDamaged && { notice: `${fileName} ${how}. If its labels look wrong: ${SAVE_AS_UTF8}` }),
  };
}

function wideEncoding(bytes: Uint8Array): Encoding | undefined {
  const start = bytes.subarray(0, 400);
  const mostlyZero = (parity: number): boolean =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length > start.length / 4;
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || mostlyZero(1)) return 'utf-16le';
  return (bytes[0] === 0xfe && bytes[1] === 0xff) || mostlyZero(0) ? 'utf-16be' : undefined;
}

function isUtf8(bytes: Uint8Array): boolean {
  try {
    for (const piece of piecesOf(bytes, 'utf-8', true)) void piece;
    return true;
  } catch {
    return false;
  }
}

function* piecesOf(bytes: Uint8Array, encoding: Encoding, fatal = false): Generator<string> {
  const decoder = new TextDecoder(encoding, { fatal });
  for (let start = 0; start < bytes.length; start += PIECE) {
    const text = decoder.decode(bytes.subarray(start, start + PIECE), { stream: start + PIECE < bytes.length });
    yield encoding === 'windows-1252'
      ? text.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80])
      : text;
  }
}

/** Each run of bytes beyond ASCII is UTF-8 if it can be, and otherwise Windows-1252. */
function* mendedPieces(bytes: Uint8Array): Generator<string> {
  const mended = (run: string): string => {
    const own = Uint8Array.from(run, (char) => char.charCodeAt(0));
    return [...piecesOf(own, isUtf8(own) ? 'utf-8' : 'windows-1252')].join('');
  };
  for (let start = 3, end; start < bytes.length; start = end) {
    end = bytes.indexOf(10, start + PIECE) + 1 || bytes.length;
    const raw = Array.from(bytes.subarray(start, end), (byte) => String.fromCharCode(byte)).join('');
    yield raw.replace(/[\x80-\xff]+/g, mended);
  }
}
