// The library has no types of its own. These cover what is used.
declare module "@prantlf/railroad-diagrams" {
  export interface Item {
    width: number;
    height: number;
    down: number;
    attrs: Record<string, string | number>;
  }
  export const Options: { VS: number; INTERNAL_ALIGNMENT: "left" | "center" | "right" };
  export const Terminal: new (text: string) => Item;
  export const NonTerminal: new (text: string) => Item;
  export const Comment: new (text: string) => Item;
  export const Skip: new () => Item;
  export const Sequence: new (...items: Item[]) => Item;
  export const Stack: new (...items: Item[]) => Item;
  export const Choice: new (straight: number, ...items: Item[]) => Item;
  export const Optional: new (item: Item) => Item;
  export const OneOrMore: new (item: Item) => Item;
  export const ZeroOrMore: new (item: Item) => Item;
  export const Diagram: new (item: Item) => { format(padding: number): { toSVG(): SVGSVGElement } };
}
