type Rgb = readonly [red: number, green: number, blue: number];

interface BrandPalette {
  fill: string;
  textOnFill: string;
  /** The colour, darkened until it can be text on the light theme. */
  accentOnLight: string;
  /** The colour, lightened until it can be text on the dark theme. */
  accentOnDark: string;
}

/** In each theme, the background that gives an accent the least contrast. */
export const SUNKEN_BACKGROUND = { light: "#f1f3f7", dark: "#222733" } as const;

const DEFAULT_COLOR = "#4f46e5";
const BLACK = "#000000";
const WHITE = "#ffffff";
const AA_CONTRAST = 4.5;
const HEX_COLOR = /^#([0-9a-f]{3}|[0-9a-f]{6})$/i;

/** Anything but #rgb or #rrggbb gets the kit's own colour, so the result is safe in CSS. */
export function brandPalette(color?: string): BrandPalette {
  const fill = color !== undefined && HEX_COLOR.test(color) ? toHex(toRgb(color)) : DEFAULT_COLOR;
  return {
    fill,
    // Where white falls short of AA, pure black always reaches it.
    textOnFill: contrastRatio(fill, WHITE) >= AA_CONTRAST ? WHITE : BLACK,
    accentOnLight: shiftUntilReadable(fill, 0, SUNKEN_BACKGROUND.light),
    accentOnDark: shiftUntilReadable(fill, 255, SUNKEN_BACKGROUND.dark),
  };
}

/** The palette as the custom properties that the stylesheet reads. */
export function brandProperties(color?: string): string {
  const { fill, textOnFill, accentOnLight, accentOnDark } = brandPalette(color);
  return `--brand:${fill};--on-brand:${textOnFill};--accent-light:${accentOnLight};--accent-dark:${accentOnDark};`;
}

/** WCAG 2's ratio, from 1 to 21. */
export function contrastRatio(first: string, second: string): number {
  const [a, b] = [luminance(first), luminance(second)];
  return (Math.max(a, b) + 0.05) / (Math.min(a, b) + 0.05);
}

function shiftUntilReadable(color: string, targetChannel: 0 | 255, background: string): string {
  let shifted = color;
  while (contrastRatio(shifted, background) < AA_CONTRAST) {
    shifted = toHex(toRgb(shifted).map((channel) => channel + (targetChannel - channel) * 0.1));
  }
  return shifted;
}

function luminance(color: string): number {
  const [red, green, blue] = toRgb(color);
  return 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
}

function linear(channel: number): number {
  const share = channel / 255;
  return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
}

function toRgb(color: string): Rgb {
  const digits = color.slice(1);
  const value = Number.parseInt(digits.length === 3 ? digits.replace(/./g, "$&$&") : digits, 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

function toHex(channels: readonly number[]): string {
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, "0")).join("")}`;
}
