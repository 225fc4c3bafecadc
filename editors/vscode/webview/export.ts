// Writes a picture as an SVG file that needs neither the panel's style sheet nor VS Code's theme.

import { svg } from "./dom";

const SHAPE = ["fill", "fill-opacity", "stroke", "stroke-opacity", "stroke-width", "stroke-dasharray"];
const TEXT = ["fill", "fill-opacity", "font-family", "font-size", "font-style", "font-weight", "text-anchor"];
const PAINTED: Record<string, string[] | undefined> = {
  rect: SHAPE,
  path: SHAPE,
  polygon: SHAPE,
  text: TEXT,
  tspan: TEXT,
};
const INTERACTIVE = ["class", "role", "tabindex", "aria-label", "data-variable"];

export function standalone(picture: SVGSVGElement): string {
  const copy = picture.cloneNode(true) as SVGSVGElement;
  const originals = picture.querySelectorAll("*");
  copy.querySelectorAll("*").forEach((element, index) => {
    const style = getComputedStyle(originals.item(index));
    for (const name of PAINTED[element.tagName] ?? []) element.setAttribute(name, style.getPropertyValue(name));
    for (const name of INTERACTIVE) element.removeAttribute(name);
  });

  const { x, y, width, height } = picture.viewBox.baseVal;
  copy.setAttribute("width", String(width));
  copy.setAttribute("height", String(height));
  copy.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
  copy.prepend(svg("rect", { x, y, width, height, fill: getComputedStyle(document.body).backgroundColor }));
  // A tooltip can hold a control character, which XML forbids.
  return `${new XMLSerializer().serializeToString(copy).replace(/[\p{Cc}\uFFFE\uFFFF]/gu, "�")}\n`;
}
