/** Safe as an element's text and as a quoted attribute, in HTML and SVG. */
export function escapeMarkup(text: string): string {
  // XML has no way to write control characters.
  return text.replace(/[^\P{Cc}\t\n]/gu, " ").replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function formatNumber(value: number, digits = 4): string {
  const rounded = Number.isInteger(value) ? value : Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e7) ? Number(value.toPrecision(digits)).toExponential() : `${rounded}`;
}
