export function percentEncoded(value: string): string {
  return encodeURIComponent(value.toWellFormed());
}

/** Slashes and escapes stay, because both `owner/name` and `group%2Fproject` are meant as they are. */
export function pathEncoded(value: string): string {
  return value.replace(/%(?![\da-f]{2})|[?#\s]/gi, percentEncoded);
}

export function jsonEscaped(value: string): string {
  return JSON.stringify(value).slice(1, -1);
}

export function xmlEscaped(value: string): string {
  return value.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function asItIs(value: string): string {
  return value;
}

/** Whether JSON that has been cut here ends inside a string. */
export function isInString(json: string): boolean {
  let inside = false;
  for (let at = 0; at < json.length; at++) {
    if (json[at] === '\\') at++;
    else if (json[at] === '"') inside = !inside;
  }
  return inside;
}
