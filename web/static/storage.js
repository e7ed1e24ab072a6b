// Work is kept twice: in the browser's storage, and deflated in the address, to be shared.
const MOST_BYTES = 4_000_000;

export function stored(key, value) {
  try {
    if (value === undefined) return JSON.parse(localStorage.getItem(`pzlc-${key}`));
    localStorage.setItem(`pzlc-${key}`, JSON.stringify(value));
  } catch { /* The browser may refuse, and the address still holds the puzzle. */ }
}

export function toBase64(bytes) {
  return btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(""));
}

export const fromBase64 = text => Uint8Array.from(atob(text), sign => sign.charCodeAt(0));

async function through(stream, content) {
  let size = 0;
  const bounded = new TransformStream({
    transform(chunk, next) {
      if ((size += chunk.length) > MOST_BYTES) throw new Error("too large");
      next.enqueue(chunk);
    },
  });
  const result = new Blob([content]).stream().pipeThrough(stream).pipeThrough(bounded);
  return new Uint8Array(await new Response(result).arrayBuffer());
}

export async function addressOf(draft) {
  const packed = toBase64(await through(new CompressionStream("deflate"), JSON.stringify(draft)));
  return `${location.origin}/#1${packed.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

const isTable = value => value?.constructor === Object;

export function isDraft(draft) {
  return typeof draft?.rules === "string" && isTable(draft.clues) && isTable(draft.methods ?? {})
    && Object.values(draft.clues).every(tokens =>
      isTable(tokens) && Object.values(tokens).every(token => typeof token === "string"));
}

// Undefined if the address is damaged.
export async function draftInAddress() {
  try {
    const packed = /^#1(.+)/.exec(location.hash)[1].replaceAll("-", "+").replaceAll("_", "/");
    const bytes = await through(new DecompressionStream("deflate"), fromBase64(packed));
    const draft = JSON.parse(new TextDecoder().decode(bytes));
    return isDraft(draft) ? draft : undefined;
  } catch { return undefined; }
}
