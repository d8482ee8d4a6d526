import { describe, expect, it } from "vitest";
import { brandPalette, contrastRatio, SUNKEN_BACKGROUND } from "../../src/ui/brand-palette.js";

describe("brand palette", () => {
  it("measures contrast as WCAG does", () => {
    expect(contrastRatio("#000", "#ffffff")).toBeCloseTo(21);
    expect(contrastRatio("#767676", "#fff")).toBeCloseTo(4.54, 2);
  });

  it.each([
    ["#3355ff", "#ffffff"],
    ["#767676", "#ffffff"],
    ["#777", "#000000"],
    ["#FD0", "#000000"],
  ])("writes on %s in %s", (color, text) => {
    expect(brandPalette(color).textOnFill).toBe(text);
  });

  it("keeps AA contrast for every #rgb colour", () => {
    const colors = Array.from({ length: 4096 }, (_, value) => `#${value.toString(16).padStart(3, "0")}`);
    const ratios = colors
      .map(brandPalette)
      .flatMap((palette) => [
        contrastRatio(palette.fill, palette.textOnFill),
        contrastRatio(palette.accentOnLight, SUNKEN_BACKGROUND.light),
        contrastRatio(palette.accentOnDark, SUNKEN_BACKGROUND.dark),
      ]);
    expect(Math.min(...ratios)).toBeGreaterThanOrEqual(4.5);
  });

  it.each(["", "red", "#12", "#12345678", "#123;display:none"])("falls back on %j", (color) => {
    expect(brandPalette(color)).toEqual(brandPalette());
  });
});
