// The panel's page: shows what the extension sends, and always says what state it is in.

import type { Answer, ToPage } from "../src/panel/messages";
import { clearPicture, currentDrawing, fit, hasPicture, showPicture, showText, zoom } from "./canvas";
import { showChoices, showParser, showProjection } from "./controls";
import { button, byId, send } from "./dom";
import { standalone } from "./export";
import "./panel.css";
import "./pictures.css";
import "./sheets.css";

type State = "working" | "ready" | "failed";

const ZOOM_STEP = 1.25;

const pictureTools = [
  button("−", () => zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out", title: "Zoom out" }),
  button("+", () => zoom(ZOOM_STEP), { "aria-label": "Zoom in", title: "Zoom in" }),
  button("Fit", fit, { title: "Show the whole picture" }),
  button("Export SVG", exportPicture, { class: "apart" }),
];
const textTool = button("Show Text", () => send({ type: "showText" }), { title: "Open this result as text" });

function receive(message: ToPage): void {
  switch (message.type) {
    case "choices":
      if (message.choices.kind !== document.body.dataset.kind) clear();
      document.body.dataset.kind = message.choices.kind;
      return showChoices(message.choices);
    case "working":
      return enter("working", `Working… ${message.progress ?? ""}`);
    case "answer":
      return showAnswer(message.file, message.answer);
    case "failed":
      if (!message.keep || !hasPicture()) clear();
      return fail(hasPicture() ? `This picture is out of date. ${message.reason}` : message.reason);
  }
}

function showAnswer(file: string, { title, note, warning = "", offers = [], picture }: Answer): void {
  byId("title").textContent = title;
  byId("file").textContent = file;
  byId("note").textContent = note;
  byId("warning").textContent = warning;
  byId("offers").replaceChildren(...offers.map((offer) => button(offer.label, () => send({ type: "take", offer }))));
  if (typeof picture === "string") {
    showText(picture);
  } else {
    if (picture.kind === "parikh") showProjection(picture);
    if (picture.kind === "table") showParser(picture.table.parser);
    showPicture(picture, `${file} ${title}`);
  }
  enter("ready", note);
}

function clear(): void {
  clearPicture();
  for (const id of ["title", "file", "warning", "offers"]) byId(id).textContent = "";
}

function fail(reason: string): void {
  byId("warning").textContent = reason;
  enter("failed", "");
}

function enter(state: State, text: string): void {
  const note = byId("note");
  // The note keeps its height while working, so that the picture does not jump at each keystroke.
  note.style.minHeight = state === "working" ? getComputedStyle(note).height : "";
  note.textContent = text;
  document.body.dataset.state = state;
  for (const tool of [textTool, ...byId("offers").querySelectorAll("button")]) tool.disabled = state !== "ready";
  for (const tool of pictureTools) tool.disabled = state !== "ready" || !currentDrawing();
}

function exportPicture(): void {
  const picture = currentDrawing();
  if (picture) send({ type: "export", svg: standalone(picture) });
}

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  try {
    receive(data);
  } catch (error) {
    clearPicture();
    fail(`The picture could not be drawn (${String(error)}).`);
  }
});
byId("tools").append(...pictureTools, textTool);
send({ type: "ready" });
